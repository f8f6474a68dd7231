// Sends 1,000 frames to 300 WS2812s on D6, with only the latch between them.

const uint16_t BYTES = 300 * 3;
uint8_t colors[BYTES];

// A bit takes 20 cycles, and is high for 5 or 12 of them.
void send(uint8_t byte, uint8_t high, uint8_t low) {
  uint8_t bits = 8;
  asm volatile(
      "1: out %[port], %[high]\n"
      "   rjmp .+0\n"
      "   nop\n"
      "   sbrs %[byte], 7\n"
      "   out %[port], %[low]\n"
      "   lsl %[byte]\n"
      "   rjmp .+0\n"
      "   rjmp .+0\n"
      "   nop\n"
      "   out %[port], %[low]\n"
      "   rjmp .+0\n"
      "   rjmp .+0\n"
      "   dec %[bits]\n"
      "   brne 1b\n"
      : [byte] "+r"(byte), [bits] "+r"(bits)
      : [port] "I"(_SFR_IO_ADDR(PORTD)), [high] "r"(high), [low] "r"(low));
}

void setup() {
  Serial.begin(115200);
  pinMode(6, OUTPUT);
  for (uint16_t frame = 0; frame < 1000; frame++) {
    for (uint16_t index = 0; index < BYTES; index++) {
      colors[index] = index * 7 + frame;
    }
    noInterrupts();
    uint8_t low = PORTD, high = low | _BV(6);
    for (uint16_t index = 0; index < BYTES; index++) {
      send(colors[index], high, low);
    }
    interrupts();
    delayMicroseconds(60);
  }
  Serial.println(F("done"));
  Serial.flush();
  exit(0);
}

void loop() {}
