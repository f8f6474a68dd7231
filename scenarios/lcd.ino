// Count the seconds on an LCD with RS on D12, E on D11 and data on D5 to D2
const int RS = 12, ENABLE = 11;
const int DATA[] = {5, 4, 3, 2};
// Set 4 bits and 2 lines, switch the display on, and clear it
const byte START[] = {0x33, 0x32, 0x28, 0x0C, 0x01};
const byte SECOND_ROW = 0xC0;
int seconds = 0;

void setup() {
  pinMode(RS, OUTPUT);
  pinMode(ENABLE, OUTPUT);
  for (int pin : DATA) pinMode(pin, OUTPUT);
  delay(50);
  for (byte instruction : START) send(LOW, instruction);
  print("Seconds");
}

void loop() {
  char digits[7];
  snprintf(digits, sizeof digits, "%03d", seconds);
  send(LOW, SECOND_ROW);
  print(digits);
  seconds = (seconds + 1) % 1000;
  delay(1000);
}

void print(const char *text) {
  while (*text) send(HIGH, *text++);
}

// With RS low a byte is an instruction, and with RS high a character
void send(int rs, byte value) {
  digitalWrite(RS, rs);
  for (int half = 4; half >= 0; half -= 4) {
    for (int i = 0; i < 4; i++) digitalWrite(DATA[i], bitRead(value, half + i));
    // The LCD takes each half as E falls. Instructions are slow
    digitalWrite(ENABLE, HIGH);
    digitalWrite(ENABLE, LOW);
    delayMicroseconds(rs == LOW ? 5000 : 100);
  }
}
