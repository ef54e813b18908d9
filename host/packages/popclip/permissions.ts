/** PopClip's scripts may use these without saying so. Each is asked for only if the code names it. */
const PERMISSIONS_BY_WORD: readonly [RegExp, string][] = [
  [/\bpasteboard\b/, "clipboard"],
  [/\bpressKeys?\b/, "keys"],
  [/\bauthsecret\b/, "secrets"],
  [/\brunShortcut\b/, "programs:shortcuts"],
];

const PERMISSIONS_BY_ENTITLEMENT = new Map([
  ["network", ["network:*", "network:localhost", "network:127.0.0.1"]],
  ["script", ["programs:osascript"]],
]);

export function codePermissions(code: string, entitlements: readonly string[]): string[] {
  return [
    ...PERMISSIONS_BY_WORD.filter(([word]) => word.test(code)).map(([, name]) => name),
    ...entitlements.flatMap((name) => PERMISSIONS_BY_ENTITLEMENT.get(name) ?? []),
  ];
}
