name: Snippets
identifier: org.tabext.snippets
version: 1.0.0
description: Your own snippets, with an editor, backups and sync.
icon: iconify:lucide:text-cursor-input
main: main.ts
permissions:
  - config:snippets
  - config:app_snippets
  - config:trigger
  - config:providers
  - config:settings
  - library
  - macros
sources:
  - id: config
    title: config.json
    icon: lucide:text-cursor-input
    category: manual
    order: 30
    optional: true
    load: start
  - id: built-in
    title: Built in
    icon: lucide:sparkles
    category: manual
    order: 30
    optional: true
    load: start
  - id: app
    title: This app
    icon: lucide:app-window
    category: app
    order: 20
    optional: true
    load: start
scopes:
  - name: user
    aliases: [u]
    description: Your own snippets
    icon: lucide:user
    sources: [config]
  - name: app
    aliases: [a]
    description: Snippets for the app in front
    icon: lucide:app-window
    sources: [app]
