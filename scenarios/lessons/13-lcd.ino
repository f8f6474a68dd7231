// Write on an LCD
void setup() {
  startLcd();
  show("HI");
}

void loop() {
}

// Show a text, one character after another
void show(String text) {
  digitalWrite(12, HIGH);
  for (char character : text) {
    send(character);
  }
}

// Go to the second row
void secondRow() {
  digitalWrite(12, LOW);
  send(192);
}

// Wake the LCD up, and clear it
void startLcd() {
  int pins[] = {2, 3, 4, 5, 11, 12};
  for (int pin : pins) {
    pinMode(pin, OUTPUT);
  }
  delay(50);
  int commands[] = {51, 50, 40, 12, 1};
  for (int command : commands) {
    send(command);
  }
}

// Send a number over the four data wires, in two halves
void send(byte number) {
  sendHalf(number / 16);
  sendHalf(number);
}

void sendHalf(byte half) {
  digitalWrite(5, half & 1);
  digitalWrite(4, half & 2);
  digitalWrite(3, half & 4);
  digitalWrite(2, half & 8);
  digitalWrite(11, HIGH);
  digitalWrite(11, LOW);
  delay(5);
}
