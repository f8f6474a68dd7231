name: AutoRun
program: autorun.bas
diagram: autorun.diagram.json
steps:
  - wait-serial: "beacon"
  - wait-serial: "OK"
  - type: "SAVE !"
  - wait-serial: "OK"
  - name: The EEPROM holds the signature
    expect-eeprom: {address: 0, bytes: [0x6E, 0x42]}
  - name: AutoRun is on
    expect-eeprom: {address: 6, bytes: [1]}
  - reset: power
  - name: It leaves 3 s for a Ctrl-C
    expect-no-serial: {text: "beacon", for: 2900ms}
  - expect-pulse: {pin: 13, value: high, width: 100ms}
  - wait-serial: "beacon"
