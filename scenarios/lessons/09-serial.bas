' Ask for a number, and flash that often
DO
  PRINT "How many flashes?"
  INPUT N
  FOR I = 1 TO N
    OUTP 13, 1
    DELAY 200
    OUTP 13, 0
    DELAY 200
  NEXT
LOOP
