name: Emoji
identifier: community.tabext.emoji
version: 1.0.0
description: Find any emoji by name or meaning with ;;@emoji.
icon: iconify:lucide:smile
main: main.ts
sources:
  # Two thousand emoji would bury the user's own snippets, so they stay inside their scope.
  - { id: emoji, title: Emoji, icon: "lucide:smile", scope: emoji, scopedOnly: true }
