name: 3. One step after another
program: 03-order.solution.bas
diagram: 03-order.diagram.json
deny: all
timeout: 200ms
steps:
  - name: Green comes first
    wait-part: {part-id: green, name: brightness, value: 1}
  - name: Yellow is dark while green shines
    expect-pin: {pin: 11, value: low, for: 1900ms}
  - name: Yellow lights after green
    wait-part: {part-id: yellow, name: brightness, value: 1}
  - name: Green is dark while yellow shines
    wait-pin: {pin: 10, value: low, timeout: 10ms}
  - name: Yellow shines for a whole second
    expect-pin: {pin: 11, value: high, for: 900ms}
  - name: Red is dark while yellow shines
    expect-pin: {pin: 12, value: low}
  - name: Red lights after one second of yellow
    wait-part: {part-id: red, name: brightness, value: 1}
  - name: Yellow is dark while red shines
    wait-pin: {pin: 11, value: low, timeout: 10ms}
  - name: Green comes back after red
    wait-part: {part-id: green, name: brightness, value: 1, timeout: 2200ms}
