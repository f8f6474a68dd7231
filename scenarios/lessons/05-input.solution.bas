' A button lights the LED
DO
  IF INP(2) = 0 THEN
    OUTP 13, 1
  ELSE
    OUTP 13, 0
  ENDIF
  DELAY 10
LOOP
