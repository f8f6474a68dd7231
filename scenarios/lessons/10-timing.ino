// Blink by the clock, with no delay
unsigned long last = 0;
int light = 0;

void setup() {
  pinMode(2, INPUT);
  pinMode(9, OUTPUT);
  pinMode(13, OUTPUT);
}

void loop() {
  if (millis() - last >= 500) {
    last = last + 500;
    light = 1 - light;
    digitalWrite(13, light);
  }
}
