' Read the knob on A0
DO
  K = ADC(0)
  PRINT "Knob: "; K
  PWM 9, K / 4
  DELAY 200
LOOP
