// A gate on a servo. The pulse is in microseconds
void setup() {
  pinMode(2, INPUT);
  pinMode(9, OUTPUT);
}

void loop() {
  int pulse = 1000;
  delay(18);
  digitalWrite(9, HIGH);
  delayMicroseconds(pulse);
  digitalWrite(9, LOW);
}
