name: 6. Repeat a number of times
program: 06-repeat.solution.bas
diagram: 06-repeat.diagram.json
deny: all
timeout: 700ms
steps:
  - repeat:
      times: 5
      steps:
        - name: The LED flashes five times before it rests
          expect-pulse: {pin: 13, value: high, width: 200ms}
  - name: The LED rests after the fifth flash
    expect-pin: {pin: 13, value: low, for: 900ms}
  - name: It prints "Flash 1" to "Flash 5", each on a line
    wait-serial: "Flash 1\nFlash 2\nFlash 3\nFlash 4\nFlash 5\n"
