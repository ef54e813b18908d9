name: Apple apps
identifier: community.tabext.apple-apps
version: 1.0.0
description: Make a note or a reminder of the selection, or have it spoken. For macOS.
icon: iconify:lucide:notebook-pen
actions:
  - identifier: note
    title: New note
    capture html: true
    applescript: tell application "Notes" to make new note with properties {body:"{popclip html}"}
    after: show-status
  - identifier: reminder
    title: New reminder
    icon: iconify:lucide:list-checks
    regex: (?s)^.{1,500}$
    applescript: |
      tell application "Reminders"
        make new reminder with properties {name:"{popclip text}", body:"{popclip browser url}"}
      end tell
    after: show-status
  - identifier: speak
    title: Speak
    icon: iconify:lucide:volume-2
    applescript: say "{popclip text}"
