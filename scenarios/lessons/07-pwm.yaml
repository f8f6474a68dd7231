name: 7. Dim an LED
program: 07-pwm.solution.bas
diagram: 07-pwm.diagram.json
deny: all
timeout: 700ms
steps:
  - delay: 510ms
  - name: The LED is half as bright after half a second
    expect-part: {part-id: led, name: brightness, value: 0.5, tolerance: 0.1}
  - name: The LED reaches its full brightness
    wait-part: {part-id: led, name: brightness, value: 1}
  - delay: 270ms
  - name: The LED starts to fade down slowly
    expect-part: {part-id: led, name: brightness, value: 0.75, tolerance: 0.1}
  - delay: 500ms
  - name: The LED goes on fading down
    expect-part: {part-id: led, name: brightness, value: 0.25, tolerance: 0.1}
  - name: The LED fades until it is dark
    wait-part: {part-id: led, name: brightness, value: 0}
