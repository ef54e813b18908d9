/** A confined program's hosts cannot be told apart, so `network:*` gives it more than it says. */
export function programReachWarning(permissions: readonly string[]): string | undefined {
  const runsConfined = permissions.some((each) => /^programs:[^*]/.test(each));
  const hasAnySite = permissions.some((each) => /^network:\*($| when )/.test(each));
  return runsConfined && hasAnySite
    ? "Its programs can reach every address, on this computer and its local network too."
    : undefined;
}
