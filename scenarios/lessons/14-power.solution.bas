' A lighthouse
F = 300
DO
  OUTP 13, 1
  DELAY F
  OUTP 13, 0
  DELAY 1000
LOOP
