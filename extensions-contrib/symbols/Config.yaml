name: Symbols and arrows
identifier: community.tabext.symbols
version: 1.0.0
description: Arrows, mathematical signs, Greek letters, dashes, currencies and key symbols, by name.
icon: iconify:lucide:omega
snippets:
  # Arrows
  - { key: rarr, expand: →, label: Right arrow }
  - { key: larr, expand: ←, label: Left arrow }
  - { key: uarr, expand: ↑, label: Up arrow }
  - { key: darr, expand: ↓, label: Down arrow }
  - { key: harr, expand: ↔, label: Left-right arrow }
  - { key: varr, expand: ↕, label: Up-down arrow }
  - { key: nearr, expand: ↗, label: Up-right arrow }
  - { key: searr, expand: ↘, label: Down-right arrow }
  - { key: implies, expand: ⇒, label: Double right arrow }
  - { key: iff, expand: ⇔, label: Double left-right arrow }
  - { key: mapsto, expand: ↦, label: Maps-to arrow }
  # Mathematics
  - { key: times, expand: ×, label: Multiplication sign }
  - { key: divide, expand: ÷, label: Division sign }
  - { key: minus, expand: −, label: Minus sign }
  - { key: plusminus, expand: ±, label: Plus or minus }
  - { key: approx, expand: ≈, label: Almost equal }
  - { key: neq, expand: ≠, label: Not equal }
  - { key: leq, expand: ≤, label: Less than or equal }
  - { key: geq, expand: ≥, label: Greater than or equal }
  - { key: infinity, expand: ∞, label: Infinity }
  - { key: sqrt, expand: √, label: Square root }
  - { key: degree, expand: °, label: Degree sign }
  - { key: permille, expand: ‰, label: Per mille }
  - { key: half, expand: ½, label: One half }
  - { key: third, expand: ⅓, label: One third }
  - { key: quarter, expand: ¼, label: One quarter }
  - { key: squared, expand: ², label: Superscript two }
  - { key: cubed, expand: ³, label: Superscript three }
  - { key: element, expand: ∈, label: Element of }
  - { key: forall, expand: ∀, label: For all }
  - { key: exists, expand: ∃, label: There exists }
  # Greek letters
  - { key: alpha, expand: α, label: Greek alpha }
  - { key: beta, expand: β, label: Greek beta }
  - { key: gamma, expand: γ, label: Greek gamma }
  - { key: delta, expand: Δ, label: Greek capital delta }
  - { key: epsilon, expand: ε, label: Greek epsilon }
  - { key: lambda, expand: λ, label: Greek lambda }
  - { key: mu, expand: μ, label: "Greek mu, micro" }
  - { key: pi, expand: π, label: Greek pi }
  - { key: sigma, expand: σ, label: Greek sigma }
  - { key: omega, expand: Ω, label: "Greek capital omega, ohm" }
  # Typography
  - { key: mdash, expand: —, label: Em dash }
  - { key: ndash, expand: –, label: En dash }
  - { key: ellipsis, expand: …, label: Ellipsis }
  - { key: bullet, expand: •, label: Bullet }
  - { key: middot, expand: ·, label: Middle dot }
  - { key: laquo, expand: «, label: Opening guillemet }
  - { key: raquo, expand: », label: Closing guillemet }
  - { key: section, expand: §, label: Section sign }
  - { key: pilcrow, expand: ¶, label: Paragraph sign }
  - { key: dagger, expand: †, label: Dagger }
  - { key: copyright, expand: ©, label: Copyright sign }
  - { key: registered, expand: ®, label: Registered sign }
  - { key: trademark, expand: ™, label: Trade mark sign }
  - { key: checkmark, expand: ✓, label: Check mark }
  - { key: crossmark, expand: ✗, label: Cross mark }
  # Currencies
  - { key: euro, expand: €, label: Euro sign }
  - { key: pound, expand: £, label: Pound sign }
  - { key: yen, expand: ¥, label: Yen sign }
  - { key: rupee, expand: ₹, label: Indian rupee sign }
  - { key: cent, expand: ¢, label: Cent sign }
  # Keys
  - { key: cmdkey, expand: ⌘, label: Command key }
  - { key: optkey, expand: ⌥, label: Option key }
  - { key: ctrlkey, expand: ⌃, label: Control key }
  - { key: shiftkey, expand: ⇧, label: Shift key }
  - { key: enterkey, expand: ↩, label: Return key }
  - { key: tabkey, expand: ⇥, label: Tab key }
  - { key: backspacekey, expand: ⌫, label: Backspace key }
  # Spaces
  - { key: nbsp, expand: "\u00A0", label: No-break space }
  - { key: thinspace, expand: "\u2009", label: Thin space }
