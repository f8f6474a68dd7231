// Toggles D2 to D13 one after another, without pause, for ten seconds. They end up high.

void setup() {
  Serial.begin(115200);
  for (uint8_t pin = 2; pin <= 13; pin++) {
    pinMode(pin, OUTPUT);
  }
  for (bool level = HIGH; millis() < 10000 || level == HIGH; level = !level) {
    for (uint8_t pin = 2; pin <= 13; pin++) {
      digitalWrite(pin, level);
    }
  }
  Serial.println(F("done"));
  Serial.flush();
  exit(0);
}

void loop() {}
