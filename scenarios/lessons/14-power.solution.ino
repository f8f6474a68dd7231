// A lighthouse
int flash = 300;

void setup() {
  pinMode(13, OUTPUT);
}

void loop() {
  digitalWrite(13, HIGH);
  delay(flash);
  digitalWrite(13, LOW);
  delay(1000);
}
