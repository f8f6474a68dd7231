// Lights the LED while a button on D2 is pressed, and reports each change.

const int BUTTON = 2;
int lastLevel = -1;

void setup() {
  Serial.begin(115200);
  pinMode(BUTTON, INPUT_PULLUP);
  pinMode(LED_BUILTIN, OUTPUT);
}

void loop() {
  int level = digitalRead(BUTTON);
  digitalWrite(LED_BUILTIN, level == LOW);
  if (level != lastLevel) {
    lastLevel = level;
    Serial.println(level == LOW ? F("pressed") : F("released"));
  }
}
