' Measure a distance with sound
DO
  OUTP 7, 1
  DELAY 2
  OUTP 7, 0
  WHILE INP(6) = 0
  LOOP
  T = TICK
  WHILE INP(6) = 1
  LOOP
  D = (TICK - T) * 17
  PRINT "Distance: "; D
  IF D < 100 THEN
    OUTP 13, 1
  ELSE
    OUTP 13, 0
  ENDIF
  DELAY 200
LOOP
