# yaml-language-server: $schema=.tabext-sdk/config.schema.json
name: NAME
identifier: IDENTIFIER
version: 0.1.0
description: Type ;;@case and a few words, and pick a spelling
sdk: ^1.0.0
main: main.ts

sources:
  - id: cases
    title: Letter cases
    icon: lucide:case-sensitive
    scope: case
    scopedOnly: true
    # A live source is asked for each query. For a fixed list, leave this out and supply `load`.
    live: true
