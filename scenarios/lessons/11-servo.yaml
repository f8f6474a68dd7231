name: 11. Move a servo
program: 11-servo.solution.bas
diagram: 11-servo.diagram.json
deny: all
timeout: 2s
steps:
  - delay: 600ms
  - name: The gate is closed at first
    expect-part: {part-id: servo, name: angle, value: 44, tolerance: 12}
  - set-control: {part-id: button, name: pressed, value: 1}
  - delay: 800ms
  - name: The gate is open while the button is held
    expect-part: {part-id: servo, name: angle, value: 141, tolerance: 12}
  - set-control: {part-id: button, name: pressed, value: 0}
  - delay: 600ms
  - name: The gate closes when the button is let go
    expect-part: {part-id: servo, name: angle, value: 44, tolerance: 12}
