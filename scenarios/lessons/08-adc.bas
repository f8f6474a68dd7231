' Read the knob on A0
DO
  K = ADC(0)
  PRINT "Knob: "; K
  DELAY 200
LOOP
