name: 12. Measure a distance
program: 12-distance.solution.bas
diagram: 12-distance.diagram.json
deny: all
timeout: 2s
steps:
  - set-control: {part-id: sonar, name: distance, value: 300}
  - delay: 600ms
  - name: The LED is dark at 300 cm
    expect-part: {part-id: led, name: brightness, value: 0}
  - set-control: {part-id: sonar, name: distance, value: 80}
  - delay: 600ms
  - name: The LED is lit at 80 cm
    expect-part: {part-id: led, name: brightness, value: 1}
  - set-control: {part-id: sonar, name: distance, value: 120}
  - delay: 600ms
  - name: The LED is dark at 120 cm
    expect-part: {part-id: led, name: brightness, value: 0}
  - set-control: {part-id: sonar, name: distance, value: 20}
  - delay: 600ms
  - name: The LED is lit at 20 cm
    expect-part: {part-id: led, name: brightness, value: 1}
