' A torch: the button lights it, and the knob dims it
DO
  IF INP(2) = 0 THEN
    PWM 9, ADC(0) / 4
  ELSE
    PWM 9, 0
  ENDIF
  DELAY 10
LOOP
