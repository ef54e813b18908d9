name: Developer macros
identifier: community.tabext.developer
version: 1.0.0
description: Encodings, identifier cases and random tokens as macros, such as {base64:{clipboard}}.
icon: iconify:lucide:code-xml
main: main.ts
macros:
  - { name: base64, description: Text as Base64, examples: ["{base64:{clipboard}}"] }
  - {
      name: unbase64,
      description: The text in Base64 or Base64url,
      examples: ["{unbase64:{clipboard}}"],
    }
  - { name: urlencode, description: Text as part of a URL, examples: ["{urlencode:{clipboard}}"] }
  - {
      name: urldecode,
      description: The text in part of a URL,
      examples: ["{urldecode:{clipboard}}"],
    }
  - { name: jsonstring, description: Text as a JSON string, examples: ["{jsonstring:{clipboard}}"] }
  - { name: jsonpretty, description: Indented JSON, examples: ["{jsonpretty:{clipboard}}"] }
  - { name: camelcase, description: likeThis, examples: ["{camelcase:{fill:Name}}"] }
  - { name: pascalcase, description: LikeThis, examples: ["{pascalcase:{fill:Name}}"] }
  - { name: snakecase, description: like_this, examples: ["{snakecase:{fill:Name}}"] }
  - { name: kebabcase, description: like-this, examples: ["{kebabcase:{fill:Name}}"] }
  - { name: constantcase, description: LIKE_THIS, examples: ["{constantcase:{fill:Name}}"] }
  - { name: randomhex, description: Random hexadecimal digits, examples: ["{randomhex:32}"] }
snippets:
  - { key: epoch, label: Unix time, expand: "{date:t}" }
  - { key: iso, label: ISO 8601 timestamp, expand: "{date:yyyy-MM-dd'T'HH:mm:ssXXX}" }
  - { key: token, label: Random 256-bit token, expand: "{randomhex:64}" }
  - { key: shebang, label: Strict Bash header, expand: "#!/usr/bin/env bash\nset -euo pipefail\n" }
  - key: branch-name
    label: Branch name from a title
    expand: "{fill:Type|choices=feature,fix,chore}/{kebabcase:{fill:Title}}"
