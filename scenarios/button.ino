// Each press of the button on D2 switches the LED on D13
const int BUTTON = 2;
bool isLit = false;
int presses = 0;

void setup() {
  pinMode(LED_BUILTIN, OUTPUT);
  Serial.begin(115200);
}

void loop() {
  while (digitalRead(BUTTON) == HIGH) {}
  isLit = !isLit;
  digitalWrite(LED_BUILTIN, isLit);
  Serial.print("press ");
  Serial.println(++presses);
  // The contacts bounce, both when they close and when they open
  delay(20);
  while (digitalRead(BUTTON) == LOW) {}
  delay(20);
}
