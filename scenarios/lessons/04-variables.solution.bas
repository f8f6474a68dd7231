' Count, and print each number
N = 0
DO
  N = N + 5
  PRINT "Total: "; N
  DELAY 500
LOOP
