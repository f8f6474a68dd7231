name: Keypad
program: keypad.bas
diagram: keypad.diagram.json
timeout: 100ms
steps:
  - expect-no-serial: {regex: ".", for: 100ms}
  - press: {part-id: keypad, key: "1"}
  - press: {part-id: keypad, key: "6"}
  - press: {part-id: keypad, key: "C"}
  - press: {part-id: keypad, key: "0"}
  - wait-serial: "Key 1\nKey 6\nKey C\nKey 0\n"
  - name: A key that is held prints once
    press: {part-id: keypad, key: "#", for: 1s}
  - wait-serial: "Key #\n"
  - expect-no-serial: {regex: ".", for: 100ms}
