// Counts tenths of a second on four multiplexed digits for ten seconds, with each lit for 50 µs.

const uint8_t FIRST_COMMON = 2, FIRST_SEGMENT = 6;
const uint8_t SHAPES[] = {0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f};

void show(uint8_t place, uint8_t shape) {
  for (uint8_t segment = 0; segment < 8; segment++) {
    digitalWrite(FIRST_SEGMENT + segment, !(shape >> segment & 1));
  }
  digitalWrite(FIRST_COMMON + place, HIGH);
  delayMicroseconds(50);
  digitalWrite(FIRST_COMMON + place, LOW);
}

void setup() {
  Serial.begin(115200);
  for (uint8_t pin = FIRST_COMMON; pin < FIRST_SEGMENT + 8; pin++) {
    pinMode(pin, OUTPUT);
  }
  while (millis() < 10000) {
    uint16_t number = 1234 + millis() / 100;
    for (uint8_t place = 4; place-- > 0; number /= 10) {
      show(place, SHAPES[number % 10]);
    }
  }
  Serial.println(F("done"));
  Serial.flush();
  exit(0);
}

void loop() {}
