name: 16. Find a bug with a test
program: 16-testing.solution.bas
diagram: 16-testing.diagram.json
deny: all
timeout: 300ms
steps:
  # Set an input, then say what must follow.
  - set-control: {part-id: sensor, name: temperature, value: 17}
  - name: At 17 degrees the heater goes on
    wait-part: {part-id: heater, name: brightness, value: 1}
  # Mistakes hide at the limits, so try both sides of each.
  - set-control: {part-id: sensor, name: temperature, value: 22}
  - name: At 22 degrees the heater stays on
    expect-pin: {pin: 8, value: high, for: 500ms}
  - set-control: {part-id: sensor, name: temperature, value: 23}
  - name: At 23 degrees the heater goes off
    wait-pin: {pin: 8, value: low}
  - set-control: {part-id: sensor, name: temperature, value: 18}
  - name: At 18 degrees the heater stays off
    expect-pin: {pin: 8, value: low, for: 500ms}
