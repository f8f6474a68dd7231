name: 2. Wire an LED
program: 02-wiring.solution.bas
diagram: 02-wiring.solution.diagram.json
deny: all
timeout: 2s
steps:
  - name: The program switches pin 8 on
    wait-pin: {pin: 8, value: high}
  - name: The LED lights while pin 8 is on
    wait-part: {part-id: led, name: brightness, value: 1, timeout: 100ms}
  - name: The program switches pin 8 off
    wait-pin: {pin: 8, value: low}
  - name: The LED is dark while pin 8 is off
    wait-part: {part-id: led, name: brightness, value: 0, timeout: 100ms}
