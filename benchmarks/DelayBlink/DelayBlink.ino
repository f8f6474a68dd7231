// Blinks with delay(), and reports each minute.

unsigned int changes;

void setup() {
  Serial.begin(115200);
  pinMode(LED_BUILTIN, OUTPUT);
}

void loop() {
  delay(500);
  changes++;
  digitalWrite(LED_BUILTIN, changes % 2);
  if (changes % 120 == 0) {
    Serial.print(F("minute "));
    Serial.println(changes / 120);
  }
}
