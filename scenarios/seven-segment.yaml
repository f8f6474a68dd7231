name: Counter on a 7-segment display
program: seven-segment.bas
diagram: seven-segment.diagram.json
timeout: 600ms
steps:
  - wait-text: {part-id: display, text: "0000"}
  - wait-text: {part-id: display, text: "0001"}
  - delay: 5750ms
  - expect-text: {part-id: display, text: "0012"}
  - delay: 2500ms
  - expect-text: {part-id: display, text: "0017"}
