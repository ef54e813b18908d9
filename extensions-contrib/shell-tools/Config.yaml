name: Shell tools
identifier: community.tabext.shell-tools
version: 1.0.0
description: Sort lines, drop repeated ones, and count words, with the system's own programs.
icon: iconify:lucide:square-terminal
platforms: [linux, macos]
stdin: full text
actions:
  - identifier: sort
    title: Sort lines
    icon: iconify:lucide:arrow-down-a-z
    regex: '\n.'
    shell script: printf %s "$(sort)"
    after: paste-result
  - identifier: unique
    title: Drop repeated lines
    icon: iconify:lucide:list-x
    regex: '\n.'
    shell script: printf %s "$(awk '!seen[$0]++')"
    after: paste-result
  - identifier: count
    title: Count
    icon: iconify:lucide:tally-5
    shell script: |
      awk '{ words += NF } END { printf "Words: %d, lines: %d", words, NR }'
    after: show-result
