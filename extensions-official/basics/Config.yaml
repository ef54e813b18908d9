name: Basics
identifier: org.tabext.basics
version: 1.0.0
description: Copy, cut, paste, search the web and open links, from the bar over selected text.
icon: iconify:lucide:text-select
main: main.ts
in settings: true
wants primary display: true
actions:
  - identifier: open-link
    title: Open Link
    icon: iconify:lucide:external-link
    requirements: [urls]
  - identifier: search
    title: Search
    icon: iconify:lucide:search
    regex: (?s)^.{1,2000}$
    url: https://{popclip option engine}?q={popclip text}
    clean query: true
  - title: Cut
    icon: iconify:lucide:scissors
    requirements: [cut]
    before: cut
  - title: Copy
    icon: iconify:lucide:copy
    after: copy-selection
  - title: Paste
    icon: iconify:lucide:clipboard
    requirements: [paste]
    before: paste
options:
  - identifier: engine
    type: multiple
    label: Search with
    description: Another site works too, if its search page takes ?q=.
    values: [duckduckgo.com/, www.google.com/search, www.bing.com/search, kagi.com/search]
    value labels: [DuckDuckGo, Google, Bing, Kagi]
    allow other: true
    must match: '[^\s/:?#]+(:\d+)?(/[^\s?#]*)?'
    rule hint: an address without https:// and ?q=, such as search.brave.com/search
