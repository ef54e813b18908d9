# yaml-language-server: $schema=.tabext-sdk/config.schema.json
name: NAME
identifier: IDENTIFIER
version: 0.1.0
description: Select some lines, and sort them from the bar
sdk: ^1.0.0
main: main.ts

actions:
  - identifier: sort
    title: Sort lines
    icon: iconify:lucide:arrow-down-a-z
    # What the code returns replaces the selection.
    after: paste-result
