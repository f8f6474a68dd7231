' A lighthouse
PRINT "How long is a flash, in ms?"
INPUT F
DO
  OUTP 13, 1
  DELAY F
  OUTP 13, 0
  DELAY 1000
LOOP
