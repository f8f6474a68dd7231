' Flash three times, then rest
DO
  FOR I = 1 TO 3
    OUTP 13, 1
    DELAY 200
    OUTP 13, 0
    DELAY 200
  NEXT
  DELAY 1000
LOOP
