import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { describePermission } from "../../host/permissions/describe.ts";
import { optionsInPermissions, permissionsInForce } from "../../host/permissions/options.ts";
import { hasPermission } from "../../host/permissions/permission.ts";

test.each([
  ["clipboard", "clipboard", true],
  ["clipboard", "keys", false],
  ["network:api.example.com", "network:API.example.com:443", true],
  ["network:api.example.com:443", "network:api.example.com:80", false],
  ["network:api.example.com:443", "network:api.example.com", false],
  ["network:example.com", "network:api.example.com", false],
  ["network:*.example.com", "network:a.b.example.com", true],
  ["network:*.example.com", "network:badexample.com", false],
  ["network:*.example.com", "network:example.com", false],
  ["network:*.example.com", "network:*", false],
  ["network:bücher.example", "network:xn--bcher-kva.example", true],
  ["network:*", "network:*.example.com", true],
  ["network:*", "network:localhost", false],
  ["network:*", "network:0x7f.1", false],
  ["network:*", "network:[::1]:80", false],
  ["network:*", "network:192.168.0.1", false],
  ["network:*", "network:$option.url", false],
  ["network:[::1]", "network:[0:0::1]:80", true],
  ["files:write:~/a", "files:read:~/a/b", true],
  ["files:read:~/a", "files:write:~/a", false],
  ["files:read:~/a", "files:read:~/ab", false],
  ["files:read:~/a", "files:read:~/a/../b", false],
  ["files:read:/", "files:read:/etc", true],
  ["programs:*", "programs:git", true],
  ["programs:git", "programs:*", false],
  ["env:*", "env:HOME", false],
  ["keys when a=1", "keys", false],
  ["keys", "keys when a=1", true],
  ["keys when a=1", "keys when a=1 and b=2", true],
])("does %s cover %s? %s", (granted, needed, expected) => {
  expect(hasPermission([granted], needed)).toBe(expected);
});

test("a condition holds by the options' values, defaults included", () => {
  const granted = ["network:a.example when to=a and url=", "keys when on=true", "field when to=b"];
  const inForce = (values) => permissionsInForce(granted, { values, userValues: {} });
  expect(inForce({ to: "a", url: "", on: true })).toEqual(["network:a.example", "keys"]);
  expect(inForce({ to: "a", url: "x", on: false })).toEqual([]);
  expect(optionsInPermissions([...granted, "files:read:$option.dir/x"])).toEqual([
    "to",
    "url",
    "on",
    "to",
    "dir",
  ]);
});

test.each([
  ["http://localhost:11434/v1", ["network:localhost:11434"]],
  ["https://key@api.example.com/v1", ["network:api.example.com:443"]],
  ["nas:80", ["network:nas:80"]],
  ["nas", ["network:nas"]],
  ["*", []],
  [" ", []],
])("an address of %j in an option or a variable gives %j", (url, expected) => {
  vi.stubEnv("SAMPLE_HOST", url);
  onTestFinished(() => void vi.unstubAllEnvs());
  const options = { values: { url }, userValues: { url } };
  expect(permissionsInForce(["network:$option.url"], options)).toEqual(expected);
  expect(permissionsInForce(["network:$env.SAMPLE_HOST"], options)).toEqual(expected);
});

test("an option's default, which the author chose, grants nothing", () => {
  const options = { values: { folder: "/" }, userValues: {} };
  expect(permissionsInForce(["files:write:$option.folder"], options)).toEqual([]);
});

test.each([
  ["network:api.example.com", "Connect to api.example.com"],
  ["network:*", "Connect to any site on the internet"],
  ["network:localhost:80", "Connect to localhost:80, on this computer or its local network"],
  ["files:read:/", "Read files in any folder of this computer"],
  ["files:read:/.//./", "Read files in any folder of this computer"],
  ["files:write:~/", "Read, change and delete files in your whole home folder"],
  ["files:read:$PROJECT/docs", "Read files in docs, in the project you are working in"],
  ["env:A when b=", 'Read the environment variable A, while its option "b" is empty'],
])("%s reads as: %s", (permission, words) => {
  expect(describePermission(permission, [])).toBe(words);
});

test("any text can be described, covers itself, and is not covered by nothing", () => {
  const part = fc.constantFrom("network:", "files:read:", "*", ".", "/", "[", " when ", "a=", "\n");
  const text = fc.array(fc.oneof(part, fc.string())).map((parts) => parts.join(""));
  const property = fc.property(text, text, (permission, other) => {
    expect(describePermission(permission, [])).not.toBe("");
    expect(hasPermission([other, permission], permission)).toBe(true);
    expect(hasPermission([], permission)).toBe(false);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
