name: Barrier with a servo and a buzzer
program: barrier.bas
diagram: barrier.diagram.json
timeout: 1s
steps:
  - wait-part: {part-id: arm, name: angle, value: 44, tolerance: 5}
  - expect-part: {part-id: horn, name: frequency, value: 0}
  - set-control: {part-id: eye, name: lux, value: 20}
  - wait-part: {part-id: horn, name: frequency, value: 977Hz}
  - wait-part: {part-id: arm, name: angle, value: 141, tolerance: 5}
  - expect-part: {part-id: horn, name: frequency, value: 0}
  - set-control: {part-id: eye, name: lux, value: 500}
  - wait-part: {part-id: arm, name: angle, value: 44, tolerance: 5}
