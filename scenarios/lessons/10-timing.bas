' Blink by the clock, with no DELAY
T = TICK
L = 0
DO
  IF TICK - T >= 500 THEN
    T = T + 500
    L = 1 - L
    OUTP 13, L
  ENDIF
LOOP
