// Print the keys of a keypad with rows on D9 to D6 and columns on D5 to D2
const char KEYS[4][5] = {"123A", "456B", "789C", "*0#D"};
const int ROWS[] = {9, 8, 7, 6};
const int COLUMNS[] = {5, 4, 3, 2};
char last = 0;

void setup() {
  Serial.begin(115200);
}

void loop() {
  // Take one row low at a time. A key that is down takes its column low too
  char key = 0;
  for (int row = 0; row < 4; row++) {
    pinMode(ROWS[row], OUTPUT);
    for (int column = 0; column < 4; column++) {
      if (digitalRead(COLUMNS[column]) == LOW) key = KEYS[row][column];
    }
    pinMode(ROWS[row], INPUT);
  }
  if (key != 0 && key != last) {
    Serial.print("Key ");
    Serial.println(key);
  }
  last = key;
  delay(10);
}
