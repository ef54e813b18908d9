name: Snippets
identifier: org.tabext.snippets
version: 1.0.0
description: Your own snippets, with an editor, backups and sync.
icon: iconify:lucide:text-cursor-input
main: main.ts
awaited: true
permissions:
  - config:snippets
  - config:app_snippets
  - config:trigger
  - config:providers
  - config:settings
  - library
  - macros
  - extension:org.tabext.import
consequences:
  config:snippets: run any command as you
  config:app_snippets: run any command as you
  extension:org.tabext.snippets: run any command as you
sources:
  - id: library
    title: Snippets
    badge: snippet
    icon: lucide:text-cursor-input
    category: manual
    order: 30
    optional: true
    load: start
  - id: config
    title: config.json
    badge: snippet
    icon: lucide:text-cursor-input
    category: manual
    order: 30
    optional: true
    load: start
  - id: built-in
    title: Built in
    badge: built in
    icon: lucide:sparkles
    category: manual
    order: 30
    optional: true
    load: start
  - id: app
    title: This app
    badge: this app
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
    sources: [library, config]
  - name: app
    aliases: [a]
    description: Snippets for the app in front
    icon: lucide:app-window
    sources: [app]
commands:
  - id: add
    title: Add snippets to the library
    shared: true
  - id: backup
    title: Back up snippets, categories and settings
    cli:
      arguments: [{ name: FILE, access: write, optional: true }]
  - id: restore
    title: Restore a backup, after showing what will change
    cli:
      arguments: [{ name: FILE, access: read }]
  - id: sync
    title: Merge with your other devices through a folder, and remember the folder
    cli:
      arguments: [{ name: FOLDER, access: write, remember: true, optional: true }]
actions:
  - identifier: save
    title: Save as snippet
    icon: iconify:lucide:bookmark-plus
views:
  - id: editor
    title: Snippets
    icon: lucide:notebook-text
    order: 10
    script: editor/page/index.tsx
    style: editor/page/editor.css
  - id: backup-and-sync
    title: Backup and sync
    icon: lucide:refresh-cw
    place: settings
    script: settings/page/index.tsx
    style: settings/page/settings.css
