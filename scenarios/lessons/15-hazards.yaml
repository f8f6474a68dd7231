name: 15. Hunt the hazards
program: 15-hazards.solution.bas
diagram: 15-hazards.solution.diagram.json
deny: all
timeout: 200ms
steps:
  - set-control: {part-id: knob, name: position, value: 1}
  - name: The torch is dark at first
    expect-pin: {pin: 9, value: low, for: 500ms}
  - set-control: {part-id: button, name: pressed, value: 1}
  - delay: 500ms
  - name: The button lights the torch
    expect-part: {part-id: led, name: brightness, value: 1}
  - set-control: {part-id: knob, name: position, value: 0.5}
  - delay: 500ms
  - name: The knob dims the torch
    expect-part: {part-id: led, name: brightness, value: 0.5, tolerance: 0.03}
  - set-control: {part-id: button, name: pressed, value: 0}
  - name: The torch goes dark when the button is let go
    wait-part: {part-id: led, name: brightness, value: 0}
