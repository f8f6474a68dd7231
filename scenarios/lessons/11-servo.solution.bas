' A gate on a servo. P is the pulse, in ms
DO
  P = 1
  IF INP(2) = 0 THEN
    P = 2
  ENDIF
  DELAY 18
  OUTP 9, 1
  DELAY P
  OUTP 9, 0
LOOP
