// Say where the joystick on A0, A1 and D2 points
const char *const WORDS[] = {"right", "left", "down", "up", "fire"};
bool before[5];

void setup() {
  Serial.begin(115200);
}

void loop() {
  int x = analogRead(A0);
  int y = analogRead(A1);
  bool now[] = {x < 256, x > 768, y < 256, y > 768, digitalRead(2) == LOW};
  for (int i = 0; i < 5; i++) {
    if (now[i] && !before[i]) Serial.println(WORDS[i]);
    before[i] = now[i];
  }
  delay(20);
}
