// Read the knob on A0
void setup() {
  pinMode(9, OUTPUT);
  Serial.begin(9600);
}

void loop() {
  int knob = analogRead(A0);
  Serial.print("Knob: ");
  Serial.println(knob);
  analogWrite(9, knob / 4);
  delay(200);
}
