// A car shades the sensor on A0; the buzzer on D5 warns, and the servo lifts
const int BUZZER = 5, SERVO = 9;
bool isOpen = false;

void setup() {
  pinMode(SERVO, OUTPUT);
}

void loop() {
  bool hasCar = analogRead(A0) > 600;
  if (hasCar && !isOpen) {
    tone(BUZZER, 977);
    delay(300);
    noTone(BUZZER);
  }
  isOpen = hasCar;
  // A servo wants a pulse every 20 ms: 1 ms to close, 2 ms to open
  delay(18);
  digitalWrite(SERVO, HIGH);
  delayMicroseconds(isOpen ? 2000 : 1000);
  digitalWrite(SERVO, LOW);
}
