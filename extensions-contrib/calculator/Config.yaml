name: Calculator
identifier: community.tabext.calculator
version: 1.0.0
description: Type ;;@calc 12*(3+4), and insert the result.
icon: iconify:lucide:calculator
main: main.ts
sources:
  - id: calculator
    title: Calculator
    icon: lucide:calculator
    scope: calc
    scopedOnly: true
    live: true
macros:
  - name: calc
    description: The result of a calculation
    examples: ["{calc:{fill:Price} * 1.25}"]
