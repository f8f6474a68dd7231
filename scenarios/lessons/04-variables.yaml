name: 4. Count and print
program: 04-variables.solution.bas
diagram: 04-variables.diagram.json
deny: all
timeout: 2s
steps:
  - name: 'It prints "Total: 5"'
    wait-serial: "Total: 5\n"
  - name: 'It goes on with "Total: 10", "Total: 15" and "Total: 20"'
    wait-serial: {text: "Total: 10\nTotal: 15\nTotal: 20\n", timeout: 4s}
