// A thermostat: on below 18 degrees, off above 22
void setup() {
  pinMode(8, OUTPUT);
}

void loop() {
  int warmth = analogRead(A0) / 2;
  if (warmth < 18) {
    digitalWrite(8, HIGH);
  }
  if (warmth > 22) {
    digitalWrite(8, LOW);
  }
  delay(100);
}
