name: AI
identifier: org.tabext.ai
version: 1.0.0
description: Ask OpenAI, Anthropic, xAI or Ollama from a snippet, or about the selected text.
icon: iconify:lucide:sparkles
main: main.ts
in settings: true
permissions:
  - network:$option.base_url
  - network:api.openai.com when provider=openai and base_url=
  - network:api.anthropic.com when provider=anthropic and base_url=
  - network:api.x.ai when provider=xai and base_url=
  - network:127.0.0.1:11434 when provider=ollama and base_url=
  - network:$env.OLLAMA_HOST when provider=ollama and base_url=
  - env:OPENAI_API_KEY
  - env:ANTHROPIC_API_KEY
  - env:XAI_API_KEY
  - env:OLLAMA_API_KEY
  - env:OLLAMA_HOST
  - typing
consequences:
  extension:org.tabext.ai: ask your AI model, at your cost
macros:
  - name: ai
    description: Your language model's answer to a prompt
    examples: ["{ai: Summarise in one line: {clipboard}}"]
    needs: ["extension:org.tabext.ai"]
    preview: false
commands:
  - { id: ask, title: Ask the model, shared: true }
  - { id: fetch-models, title: Fetch Models, button: model }
  - { id: ai-test, title: Test Connection, button: model, cli: {} }
  - { id: ai-models, title: List the AI provider's models, cli: {} }
actions:
  - { identifier: fix, title: Fix, icon: null }
  - { identifier: shorten, title: Shorten, icon: null }
  - { identifier: translate, title: Translate, icon: "iconify:lucide:languages" }
  - { identifier: prompt, title: Ask AI, icon: "iconify:lucide:sparkles" }
options:
  - identifier: provider
    type: multiple
    label: Provider
    description: Choose OpenAI for any OpenAI-compatible address too.
    values: [ollama, openai, anthropic, xai]
    valueLabels: [Ollama, OpenAI, Anthropic, xAI]
    defaultValue: ollama
  - identifier: base_url
    type: string
    label: Base URL
    description: For a gateway or a server of your own. Leave it blank for the provider's address.
    mustBe: url
    per: provider
  - identifier: api_key
    type: secret
    label: API key
    description: Leave it blank to use OPENAI_API_KEY, ANTHROPIC_API_KEY or XAI_API_KEY at the provider's own address. Ollama needs none.
    mustMatch: "[ -~]+"
    ruleHint: one line with no stray characters. Paste it again
    per: provider
  - identifier: model
    type: string
    label: Model
    description: Type an id, or fetch the provider's models and pick one.
    per: provider
  - identifier: system_prompt
    type: string
    label: System prompt
    description: Goes with every request.
    multiline: true
  - identifier: temperature
    type: string
    label: Temperature
    description: From 0 to 2. Models that refuse it do not get it.
    defaultValue: "0.7"
    mustBe: number
    atLeast: 0
    atMost: 2
  - identifier: max_tokens
    type: string
    label: Max tokens
    description: The longest answer, with any hidden reasoning.
    defaultValue: "1024"
    mustBe: integer
    atLeast: 1

  - { identifier: actions_heading, type: heading, label: Actions on selected text }
  - identifier: language
    type: string
    label: Translate into
    defaultValue: English
  - identifier: own_prompt
    type: string
    label: Prompt for Ask AI
    description: Leave it blank to be asked each time.
    multiline: true

  - { identifier: gateway_heading, type: heading, label: Gateway }
  - identifier: send_env_key
    type: boolean
    label: Send the key from the environment
    description: While API key is blank, the Base URL gets the provider's key, such as OPENAI_API_KEY.
    defaultValue: false
    per: provider
    shownWhen: base_url
  - identifier: auth_style
    type: multiple
    label: Send the key as
    values: [default, x-api-key, bearer, custom]
    valueLabels: [The provider's usual way, x-api-key, Bearer token, Custom header]
    defaultValue: default
    per: provider
    shownWhen: base_url
  - identifier: auth_header
    type: string
    label: Header name
    mustMatch: '[\w!#$%&''*+.^`|~-]+'
    ruleHint: a header's name, such as api-key
    per: provider
    shownWhen: auth_style=custom
  - identifier: endpoint_style
    type: multiple
    label: Endpoint style
    description: The Bedrock styles are for Anthropic.
    values: [standard, bedrock-path, bedrock-invoke, custom]
    valueLabels: [Standard, Bedrock path, Bedrock invoke, Custom path]
    defaultValue: standard
    per: provider
    shownWhen: base_url
  - identifier: custom_path
    type: string
    label: Custom path
    description: Follows the base URL. It may hold {model} and a query string.
    per: provider
    shownWhen: endpoint_style=custom
