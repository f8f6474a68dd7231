name: Button with debouncing
program: button.bas
diagram: button.diagram.json
steps:
  - delay: 10ms
  - expect-pin: {pin: 13, value: low, for: 50ms}
  - set-control: {part-id: button, name: pressed, value: 1}
  - wait-serial: "press 1\n"
  - expect-pin: {pin: 13, value: high, for: 50ms}
  - set-control: {part-id: button, name: pressed, value: 0}
  - name: Bouncing is not counted as a press
    expect-no-serial: {text: "press", for: 50ms}
  - set-control: {part-id: button, name: pressed, value: 1}
  - wait-serial: "press 2\n"
  - expect-pin: {pin: 13, value: low}
