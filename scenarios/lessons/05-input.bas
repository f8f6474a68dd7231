' A button lights the LED
DO
  IF INP(2) = 0 THEN
    OUTP 13, 1
  ENDIF
  DELAY 10
LOOP
