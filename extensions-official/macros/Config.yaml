name: Macros
identifier: org.tabext.macros
version: 1.0.0
description: Dates, the clipboard, fill-in forms, key presses, random choices and shell commands in snippets.
icon: iconify:lucide:braces
main: main.ts
activate: ready
permissions: [clipboard, keys, "programs:*", typing]
macros:
  - name: date
    description: Today's date, in any pattern, with an optional offset
    examples: ["{date}", "{{date}}", "{date:EEEE, MMMM d}", "{date:+3d yyyy-MM-dd}"]
    needs: []
    preview: true
  - name: time
    description: The time of day, in any pattern, with an optional offset
    examples: ["{time}", "{{time}}", "{time:HH:mm:ss}", "{time:+30m}"]
    needs: []
    preview: true
  - name: clipboard
    description: The text on the clipboard
    examples: ["{clipboard}"]
    needs: [clipboard]
    preview: true
  - name: uuid
    description: A random version 4 UUID
    examples: ["{uuid}"]
    needs: []
    preview: true
  - name: cursor
    description: Where the caret ends
    examples: ["{cursor}"]
    role: caret
    needs: []
    preview: true
  - name: snippet
    description: Another snippet, by its abbreviation or key
    examples: ["{snippet:sig}"]
    role: include
    needs: []
    preview: true
  - name: fill
    description: Asks for a value in a small form
    examples:
      - "{fill:Name}"
      - "{fill:City|default=Oslo}"
      - "{fill:Size|choices=S,M,L}"
      - "{fill:Notes|multiline}"
    role: field
    needs: []
    preview: true
  - name: key
    description: Presses a key, in order with the text
    examples: ["{key:tab}", "{key:enter}", "{key:shift tab}"]
    needs: [keys]
    # The handler only names the key. The host presses it, and not for a preview.
    preview: true
  - name: random
    description: One of several texts, or a number in a range
    examples: ["{random:Hi|Hello|Hey}", "{random:1..6}"]
    needs: []
    preview: true
  - name: shell
    description: The output of a shell command
    examples: ["{shell:hostname}"]
    needs: ["programs:*"]
    preview: false
  - { name: lbrace, description: An opening brace, value: "{", needs: [], preview: true }
  - { name: rbrace, description: A closing brace, value: "}", needs: [], preview: true }
  - { name: backslash, description: A backslash, value: "\\", needs: [], preview: true }
