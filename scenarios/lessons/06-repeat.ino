// Flash three times, then rest
void setup() {
  pinMode(13, OUTPUT);
  Serial.begin(9600);
}

void loop() {
  for (int i = 1; i <= 3; i = i + 1) {
    digitalWrite(13, HIGH);
    delay(200);
    digitalWrite(13, LOW);
    delay(200);
  }
  delay(1000);
}
