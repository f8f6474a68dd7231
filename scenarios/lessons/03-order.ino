// A traffic light
void setup() {
  pinMode(10, OUTPUT);
  pinMode(12, OUTPUT);
}

void loop() {
  // Green
  digitalWrite(10, HIGH);
  delay(2000);
  digitalWrite(10, LOW);

  // Red
  digitalWrite(12, HIGH);
  delay(2000);
  digitalWrite(12, LOW);
}
