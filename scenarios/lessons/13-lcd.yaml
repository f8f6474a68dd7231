name: 13. Write on a display
program: 13-lcd.solution.bas
diagram: 13-lcd.diagram.json
deny: all
timeout: 1s
steps:
  - delay: 1s
  - name: The first row says HI, and the second says UNO
    wait-text: {part-id: lcd, lines: ["HI", "UNO"]}
