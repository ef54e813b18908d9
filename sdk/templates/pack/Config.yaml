# yaml-language-server: $schema=.tabext-sdk/config.schema.json
name: NAME
identifier: IDENTIFIER
version: 0.1.0
description: Snippets for everyday replies
sdk: ^1.0.0

snippets:
  # Type ;;thanks and Tab, or the abbreviation alone.
  - key: thanks
    label: Thank somebody
    abbreviation: "!ty"
    expand: Thank you very much!
  - key: today
    label: Today's date, in a sentence
    expand: "Today is {date:EEEE, MMMM d}."
