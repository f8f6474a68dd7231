' Blink the light on pin 13
DO
  OUTP 13, 1
  DELAY 200
  OUTP 13, 0
  DELAY 800
LOOP
