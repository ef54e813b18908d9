name: Import
identifier: org.tabext.import
version: 1.0.0
description: Brings in snippets from espanso, TextExpander, Raycast, Alfred, AutoKey, VS Code, macOS, TabType, psh and CSV.
icon: iconify:lucide:import
main: main.ts
permissions:
  files:
    # Other tools keep their snippets in many places, and an espanso file can import any other.
    read: [/, $TABEXT_HOME/snippets.toml]
    write: [$TABEXT_HOME/snippets.toml]
  config: [custom_providers]
  extensions: [org.tabext.snippets]
consequences:
  extension:org.tabext.import: run any command as you
commands:
  - id: import
    title: Import snippets from another tool's files or folders
    role: import
    shared: true
    cli:
      arguments:
        - { name: PATH, access: read, many: true }
  - id: find
    title: Look for other tools' snippets on this computer
    role: find-imports
    shared: true
