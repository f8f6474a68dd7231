name: 14. Run without a computer
program: 14-power.solution.bas
diagram: 14-power.diagram.json
deny: all
timeout: 2s
steps:
  # BASIC has to be stopped and saved. A sketch takes no notice of this.
  - delay: 100ms
  - write-serial: [3]
  - delay: 100ms
  - type: "SAVE !"
  - delay: 1s
  - reset: power
  - name: After a power cut it flashes for 300 ms, though nobody types
    expect-pulse: {pin: 13, value: high, width: 300ms, timeout: 4s}
  - name: It goes on flashing
    expect-pulse: {pin: 13, value: high, width: 300ms}
