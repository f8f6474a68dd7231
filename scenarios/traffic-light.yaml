name: Traffic light
program: traffic-light.bas
diagram: traffic-light.diagram.json
steps:
  - wait-pin: {pin: 10, value: high}
  - name: Green lasts until someone asks
    expect-pin: {pin: 10, value: high, for: 5s}
  - set-control: {part-id: button, name: pressed, value: 1}
  - expect-pulse: {pin: 11, value: high, width: 1s}
  - set-control: {part-id: button, name: pressed, value: 0}
  - wait-serial: "walk"
  - expect-part: {part-id: green, name: brightness, value: 0}
  - expect-pin: {pin: 12, value: high, for: 3900ms}
  - wait-serial: "wait"
  - wait-pin: {pin: 10, value: high, timeout: 200ms}
  - expect-part: {part-id: red, name: brightness, value: 0}
