name: Night light
program: night-light.bas
diagram: night-light.diagram.json
timeout: 2s
steps:
  - set-analog: {pin: A0, value: 1023}
  - wait-serial: "day"
  - expect-pwm: {pin: 9, duty: 0%}
  - set-analog: {pin: A0, volts: 1.25}
  - wait-serial: "night"
  - expect-pwm: {pin: 9, duty: 75%, frequency: 490Hz}
  - name: Dawn takes a second
    set-analog: {pin: A0, volts: 5, over: 1s}
  - expect-no-serial: {text: "day", for: 300ms}
  - wait-serial: {text: "day", timeout: 100ms}
