// Echoes the serial port.

void setup() {
  Serial.begin(115200);
  Serial.println(F("ready"));
}

void loop() {
  if (Serial.available()) {
    Serial.write(Serial.read());
  }
}
