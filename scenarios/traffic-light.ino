// Red, amber and green on D12, D11 and D10; the button on D2 stops the traffic
const int RED = 12, AMBER = 11, GREEN = 10, BUTTON = 2;

void setup() {
  pinMode(RED, OUTPUT);
  pinMode(AMBER, OUTPUT);
  pinMode(GREEN, OUTPUT);
  Serial.begin(115200);
}

void loop() {
  show(LOW, LOW, HIGH);
  while (digitalRead(BUTTON) == HIGH) delay(10);
  show(LOW, HIGH, LOW);
  delay(1000);
  show(HIGH, LOW, LOW);
  Serial.println("walk");
  delay(3000);
  show(HIGH, HIGH, LOW);
  Serial.println("wait");
  delay(1000);
}

void show(int red, int amber, int green) {
  digitalWrite(RED, red);
  digitalWrite(AMBER, amber);
  digitalWrite(GREEN, green);
}
