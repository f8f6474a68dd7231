name: 8. Read a knob
program: 08-adc.solution.bas
diagram: 08-adc.diagram.json
deny: all
timeout: 2s
steps:
  - set-control: {part-id: knob, name: position, value: 0.5}
  - delay: 600ms
  - name: With the knob in the middle, the LED is half as bright
    expect-part: {part-id: led, name: brightness, value: 0.5, tolerance: 0.03}
  - set-control: {part-id: knob, name: position, value: 1}
  - delay: 600ms
  - name: With the knob right up, the LED is at its brightest
    expect-part: {part-id: led, name: brightness, value: 1, tolerance: 0.03}
  - set-control: {part-id: knob, name: position, value: 0.25}
  - delay: 600ms
  - name: With the knob at a quarter, the LED is dim
    expect-part: {part-id: led, name: brightness, value: 0.25, tolerance: 0.03}
  - set-control: {part-id: knob, name: position, value: 0}
  - delay: 600ms
  - name: With the knob right down, the LED is dark
    expect-part: {part-id: led, name: brightness, value: 0, tolerance: 0.03}
