// Fade the LED on D9 up and down, with a rest at each end
const int LED = 9;

void setup() {}

void loop() {
  for (int level = 0; level <= 255; level += 5) {
    analogWrite(LED, level);
    delay(20);
  }
  delay(200);
  for (int level = 255; level >= 0; level -= 5) {
    analogWrite(LED, level);
    delay(20);
  }
  delay(200);
}
