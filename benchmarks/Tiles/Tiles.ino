// Paints one small tile of an ILI9341 four times a second, so that no two moments of the rewind
// history have the same picture.

#include <SPI.h>

const uint8_t CS = 10, DC = 9;
const uint8_t SIDE = 8, COLUMNS = 240 / SIDE, ROWS = 320 / SIDE;

void command(uint8_t code) {
  digitalWrite(DC, LOW);
  SPI.transfer(code);
  digitalWrite(DC, HIGH);
}

void setRange(uint8_t code, uint16_t first) {
  command(code);
  SPI.transfer16(first);
  SPI.transfer16(first + SIDE - 1);
}

void setup() {
  pinMode(CS, OUTPUT);
  pinMode(DC, OUTPUT);
  SPI.begin();
  SPI.beginTransaction(SPISettings(8000000, MSBFIRST, SPI_MODE0));
  digitalWrite(CS, LOW);
  command(0x11);  // Wake.
  command(0x29);  // Show the picture.
  command(0x3a);  // 16 bits a pixel.
  SPI.transfer(0x55);
}

void loop() {
  static uint16_t tile = 0;
  setRange(0x2a, tile % COLUMNS * SIDE);
  setRange(0x2b, tile / COLUMNS % ROWS * SIDE);
  command(0x2c);  // Pixels follow.
  tile++;
  for (uint8_t pixel = 0; pixel < SIDE * SIDE; pixel++) {
    SPI.transfer16(tile * 0x9e37);
  }
  delay(250);
}
