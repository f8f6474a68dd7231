// Count on four digits, with segments on D2 to D8 and cathodes on D9 to D12
// The shapes of 0 to 9. Bit 0 is segment A
const byte SHAPES[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F};

void setup() {
  for (int pin = 9; pin <= 12; pin++) digitalWrite(pin, HIGH);
  for (int pin = 2; pin <= 12; pin++) pinMode(pin, OUTPUT);
}

void loop() {
  // The digits share their segment pins, so light them in turn
  int rest = millis() / 500 % 10000;
  for (int cathode = 12; cathode >= 9; cathode--) {
    for (int i = 0; i < 7; i++) digitalWrite(2 + i, bitRead(SHAPES[rest % 10], i));
    rest /= 10;
    digitalWrite(cathode, LOW);
    delay(4);
    digitalWrite(cathode, HIGH);
  }
}
