' A thermostat: on below 18 degrees, off above 22
OUTP 8, 0
DO
  T = ADC(0) / 2
  IF T <= 18 THEN
    OUTP 8, 1
  ENDIF
  IF T >= 22 THEN
    OUTP 8, 0
  ENDIF
  DELAY 100
LOOP
