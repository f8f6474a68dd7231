name: Joystick
program: joystick.bas
diagram: joystick.diagram.json
timeout: 100ms
steps:
  - name: At rest it says nothing
    expect-no-serial: {regex: ".", for: 200ms}
  - set-control: {part-id: stick, name: x, value: 1}
  - wait-serial: "left"
  - set-control: {part-id: stick, name: y, value: 1}
  - wait-serial: "up"
  - set-control: {part-id: stick, name: x, value: -1}
  - set-control: {part-id: stick, name: y, value: -1}
  - wait-serial: "right\ndown"
  - set-control: {part-id: stick, name: pressed, value: 1}
  - wait-serial: "fire"
