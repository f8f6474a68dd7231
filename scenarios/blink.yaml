name: Blink
program: blink.bas
diagram: blink.diagram.json
steps:
  - repeat:
      times: 2
      steps:
        - expect-pulse: {pin: 13, value: high, width: 500ms, tolerance: 1%}
        - expect-pulse: {pin: 13, value: low, width: 500ms, tolerance: 1%}
