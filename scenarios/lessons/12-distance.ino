// Measure a distance with sound
void setup() {
  pinMode(6, INPUT);
  pinMode(7, OUTPUT);
  pinMode(13, OUTPUT);
  Serial.begin(9600);
}

void loop() {
  digitalWrite(7, HIGH);
  delayMicroseconds(10);
  digitalWrite(7, LOW);
  int distance = pulseIn(6, HIGH) / 58;
  Serial.print("Distance: ");
  Serial.println(distance);
  delay(200);
}
