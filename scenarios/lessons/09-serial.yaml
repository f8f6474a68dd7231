name: 9. Talk to the board
program: 09-serial.solution.bas
diagram: 09-serial.diagram.json
deny: all
timeout: 1s
steps:
  - name: It asks "How many flashes?"
    wait-serial: "How many flashes?"
  - write-serial: "6\n"
  - name: The LED does not flash for 6
    expect-pin: {pin: 13, value: low, for: 500ms}
  - name: It answers 6 with "Too many"
    wait-serial: "Too many"
  - name: It asks again
    wait-serial: "How many flashes?"
  - write-serial: "5\n"
  - repeat:
      times: 5
      steps:
        - name: The LED flashes five times for 5
          expect-pulse: {pin: 13, value: high, width: 200ms}
  - name: The LED stops after the fifth flash
    expect-pin: {pin: 13, value: low, for: 500ms}
