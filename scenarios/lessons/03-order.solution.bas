' A traffic light
DO
  ' Green
  OUTP 10, 1
  DELAY 2000
  OUTP 10, 0

  ' Yellow
  OUTP 11, 1
  DELAY 1000
  OUTP 11, 0

  ' Red
  OUTP 12, 1
  DELAY 2000
  OUTP 12, 0
LOOP
