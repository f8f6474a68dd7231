' Fade the LED on pin 9
DO
  FOR B = 0 TO 255 STEP 5
    PWM 9, B
    DELAY 20
  NEXT
LOOP
