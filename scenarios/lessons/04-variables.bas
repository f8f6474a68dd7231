' Count, and print each number
N = 0
DO
  N = N + 1
  PRINT "Count: "; N
  DELAY 500
LOOP
