' Blink an LED on pin 8
DO
  OUTP 8, 1
  DELAY 500
  OUTP 8, 0
  DELAY 500
LOOP
