// Redraws an SSD1306 over I²C at 400 kHz for ten seconds.

#include <Wire.h>

const uint8_t ADDRESS = 0x3c, COMMANDS = 0x00, DATA = 0x40;
// The charge pump, horizontal addressing, and the display on.
const uint8_t START_UP[] = {COMMANDS, 0x8d, 0x14, 0x20, 0x00, 0xaf};

void setup() {
  Serial.begin(115200);
  Wire.begin();
  Wire.setClock(400000);
  Wire.beginTransmission(ADDRESS);
  Wire.write(START_UP, sizeof START_UP);
  Wire.endTransmission();
  for (uint8_t dots = 0; millis() < 10000;) {
    Wire.beginTransmission(ADDRESS);
    Wire.write(DATA);
    // As much as Wire's buffer holds.
    for (uint8_t count = 0; count < 31; count++) {
      Wire.write(dots = dots * 5 + 1);
    }
    Wire.endTransmission();
  }
  Serial.println(F("done"));
  Serial.flush();
  exit(0);
}

void loop() {}
