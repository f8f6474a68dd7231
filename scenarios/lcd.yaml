name: Seconds on an LCD
program: lcd.bas
diagram: lcd.diagram.json
timeout: 1100ms
steps:
  - wait-text: {part-id: lcd, lines: ["Seconds", "000"]}
  - wait-text: {part-id: lcd, lines: ["Seconds", "001"]}
  - delay: 11500ms
  - expect-text: {part-id: lcd, lines: ["Seconds", "012"]}
