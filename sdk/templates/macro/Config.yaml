# yaml-language-server: $schema=.tabext-sdk/config.schema.json
name: NAME
identifier: IDENTIFIER
version: 0.1.0
description: A macro that greets
sdk: ^1.0.0
main: main.ts

# It starts with only its own storage. Ask for more here, such as:
# permissions: { network: [api.example.com] }

macros:
  - name: greet
    description: Greets somebody
    examples: ["{greet:world}"]

snippets:
  # Type ;;hello and Tab, or the abbreviation alone.
  - key: hello
    abbreviation: "!hello"
    expand: "{greet:world}"
