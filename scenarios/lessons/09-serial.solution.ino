// Ask for a number, and flash that often
void setup() {
  pinMode(13, OUTPUT);
  Serial.begin(9600);
}

void loop() {
  Serial.println("How many flashes?");
  while (Serial.available() == 0) {
  }
  int flashes = Serial.readStringUntil('\n').toInt();
  if (flashes > 5) {
    Serial.println("Too many");
  } else {
    for (int i = 1; i <= flashes; i = i + 1) {
      digitalWrite(13, HIGH);
      delay(200);
      digitalWrite(13, LOW);
      delay(200);
    }
  }
}
