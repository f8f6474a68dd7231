// A lighthouse
int flash = 0;

void setup() {
  pinMode(13, OUTPUT);
  Serial.begin(9600);
  Serial.println("How long is a flash, in ms?");
  while (Serial.available() == 0) {
  }
  flash = Serial.readStringUntil('\n').toInt();
}

void loop() {
  digitalWrite(13, HIGH);
  delay(flash);
  digitalWrite(13, LOW);
  delay(1000);
}
