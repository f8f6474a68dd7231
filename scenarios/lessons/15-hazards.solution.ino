// A torch: the button lights it, and the knob dims it
void setup() {
  pinMode(2, INPUT);
  pinMode(9, OUTPUT);
}

void loop() {
  if (digitalRead(2) == LOW) {
    analogWrite(9, analogRead(A0) / 4);
  } else {
    analogWrite(9, 0);
  }
  delay(10);
}
