name: 10. Two things at once
program: 10-timing.solution.bas
diagram: 10-timing.diagram.json
deny: all
timeout: 2s
steps:
  - name: The red LED blinks
    expect-pulse: {pin: 13, value: high, width: 500ms}
  - name: The yellow LED is dark at first
    expect-pin: {pin: 9, value: low, for: 150ms}
  - set-control: {part-id: button, name: pressed, value: 1}
  - name: The yellow LED lights as soon as the button is pressed
    wait-part: {part-id: yellow, name: brightness, value: 1, timeout: 80ms}
  - name: The red LED goes on blinking while the button is held
    expect-pulse: {pin: 13, value: high, width: 500ms}
  - name: The yellow LED stays lit while the button is held
    expect-pin: {pin: 9, value: high, for: 150ms}
  - set-control: {part-id: button, name: pressed, value: 0}
  - name: The yellow LED goes dark as soon as the button is let go
    wait-part: {part-id: yellow, name: brightness, value: 0, timeout: 80ms}
