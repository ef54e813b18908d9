name: Custom providers
identifier: org.tabext.providers
version: 1.0.0
description: Turns the output of your own commands into categories and scopes of the popup.
icon: iconify:lucide:square-terminal
main: main.ts
awaited: true
activate: start
permissions:
  programs: ["*"]
  config: [custom_providers]
  files:
    read: [$PROJECT]
consequences:
  config:custom_providers: run any command as you
