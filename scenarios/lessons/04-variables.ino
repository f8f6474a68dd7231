// Count, and print each number
int number = 0;

void setup() {
  Serial.begin(9600);
}

void loop() {
  number = number + 1;
  Serial.print("Count: ");
  Serial.println(number);
  delay(500);
}
