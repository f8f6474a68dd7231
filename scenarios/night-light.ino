// The lamp on D9 makes up for the light that A0 lacks
const int LAMP = 9;
int wasDay = -1;

void setup() {
  Serial.begin(115200);
}

void loop() {
  int light = analogRead(A0);
  bool isDay = light > 511;
  analogWrite(LAMP, isDay ? 0 : 255 - light / 4);
  if (isDay != wasDay) {
    Serial.println(isDay ? "day" : "night");
    wasDay = isDay;
  }
  delay(20);
}
