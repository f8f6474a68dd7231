name: 1. Blink a light
program: 01-output.solution.bas
diagram: 01-output.diagram.json
deny: all
timeout: 3s
steps:
  - name: The light is on for 200 ms
    expect-pulse: {pin: 13, value: high, width: 200ms}
  - name: The light is off for 800 ms
    expect-pulse: {pin: 13, value: low, width: 800ms}
  - name: The red LED lights again
    wait-part: {part-id: led, name: brightness, value: 1}
