name: Fade
program: fade.bas
diagram: fade.diagram.json
steps:
  - delay: 510ms
  - expect-pwm: {pin: 9, duty: 49%, frequency: 490Hz, tolerance: 3%}
  - delay: 580ms
  - expect-pwm: {pin: 9, duty: 100%}
  - wait-part: {part-id: led, name: brightness, value: 20%}
  - delay: 230ms
  - expect-pwm: {pin: 9, duty: 0%}
  - name: It starts again
    wait-pin: {pin: 9, value: high, timeout: 200ms}
