name: 5. Read a button
program: 05-input.solution.bas
diagram: 05-input.diagram.json
deny: all
timeout: 200ms
steps:
  - name: The LED is dark at first
    expect-pin: {pin: 13, value: low, for: 300ms}
  - repeat:
      times: 2
      steps:
        - set-control: {part-id: button, name: pressed, value: 1}
        - name: The LED lights when the button is pressed
          wait-part: {part-id: led, name: brightness, value: 1}
        - name: The LED stays lit while the button is held
          expect-pin: {pin: 13, value: high, for: 400ms}
        - set-control: {part-id: button, name: pressed, value: 0}
        - name: The LED goes dark when the button is let go
          wait-part: {part-id: led, name: brightness, value: 0}
        - name: The LED stays dark until the next press
          expect-pin: {pin: 13, value: low, for: 400ms}
