name: Directives
identifier: org.tabext.directives
version: 1.0.0
description: Compose prompt wording from a shorthand such as ;;sum,blt,l2.
icon: iconify:lucide:message-square-code
main: main.ts
in settings: true
permissions:
  - queries
  - field
  - library
  - macros
  - files:read:$TABEXT_HOME/snippets.toml
  - files:read:~/.config/psh/snippets.toml
  - files:read:$XDG_CONFIG_HOME/psh/snippets.toml
sources:
  - id: directives
    title: Directives
    icon: lucide:message-square-code
    scope: prompt
    order: 80
    live: true
commands:
  - { id: expand-field, title: Expand the focused field, hotkey: "command shift ;" }
  - { id: palette, title: Open the palette, hotkey: "command shift /" }
options:
  - identifier: confirm
    type: boolean
    label: Show a preview before a field is expanded
    description: The preview always shows when there is a warning.
    defaultValue: true
