// Fills an ILI9341 over SPI at 8 MHz, in one colour after another, for ten seconds.

#include <SPI.h>

const uint8_t CS = 10, DC = 9;
const uint16_t WIDTH = 240, HEIGHT = 320;

void command(uint8_t code) {
  digitalWrite(DC, LOW);
  SPI.transfer(code);
  digitalWrite(DC, HIGH);
}

void send(uint8_t byte) {
  SPDR = byte;
  while (!(SPSR & _BV(SPIF))) {}
}

void setup() {
  Serial.begin(115200);
  pinMode(CS, OUTPUT);
  pinMode(DC, OUTPUT);
  SPI.begin();
  SPI.beginTransaction(SPISettings(8000000, MSBFIRST, SPI_MODE0));
  digitalWrite(CS, LOW);
  command(0x11);  // Wake.
  command(0x29);  // Show the picture.
  command(0x3a);  // 16 bits a pixel.
  send(0x55);
  command(0x2c);  // Pixels follow.
  // Time is checked after each row, since simavr's SPI is slower than the chip's.
  for (uint32_t row = 0; millis() < 10000; row++) {
    uint16_t color = 0x1234 + row / HEIGHT * 0x9e37;
    for (uint16_t x = 0; x < WIDTH; x++) {
      send(color >> 8);
      send(color);
    }
  }
  Serial.println(F("done"));
  Serial.flush();
  exit(0);
}

void loop() {}
