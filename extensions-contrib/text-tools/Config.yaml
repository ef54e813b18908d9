name: Text tools
identifier: community.tabext.text-tools
version: 1.0.0
description: Change case, tidy lines and JSON, strip tracking from a link, and copy as Markdown.
icon: iconify:lucide:case-sensitive
main: main.ts
actions:
  - title: Change case
    requirements: [text, paste]
    submenu:
      - { identifier: upper, title: UPPER, after: paste-result }
      - { identifier: lower, title: lower, after: paste-result }
      - { identifier: title, title: Title Case, after: paste-result }
  - identifier: unwrap
    title: Join wrapped lines
    icon: iconify:lucide:wrap-text
    requirements: [text, paste]
    regex: '\S[ \t]*\r?\n[ \t]*\S'
    after: paste-result
  - identifier: json
    title: Format JSON
    icon: iconify:lucide:braces
    regex: '^\s*[\[{]\s*["\[{\d]'
    after: paste-result
  - identifier: clean-link
    title: Remove tracking
    icon: iconify:lucide:link-2-off
    requirements: [isurl]
    regex: '[?&](utm_\w+|fbclid|gclid|msclkid|mc_eid)='
    after: paste-result
  - identifier: markdown
    title: Copy as Markdown
    icon: iconify:lucide:file-down
    capture html: true
    after: copy-result
