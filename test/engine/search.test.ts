import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ListCursor } from "../../host/engine/popup/list-cursor.ts";
import { parseQuery, parseQueryInApp } from "../../host/engine/popup/query.ts";
import { toRow } from "../../host/engine/popup/rows.ts";
import { sidebar } from "../../host/engine/popup/sidebar.ts";
import { shelvesAsked } from "../../host/engine/popup/stock.ts";
import { queryOf, score } from "../../host/engine/search/score.ts";
import { queryTerms } from "../../host/engine/search/search.ts";
import { openSieve, sieveOf } from "../../host/engine/search/sieve.ts";
import { choicesFor, shelf } from "./items.ts";

function find(typed, shelves, { scopes = [], providers, lacksProject, ...options } = {}) {
  const stock = { shelves, scopes, providers, lacksProject };
  return choicesFor(parseQuery(typed, scopes), stock, options).map(({ entry }) => entry.item.key);
}

const keyed = (...keys) => shelf(keys.map((key) => ({ key })));

describe("search", () => {
  const items = shelf([
    { key: "scatter-in-g" },
    { key: "notes", description: "design notes" },
    { key: "bye", label: "Email signature" },
    { key: "signal" },
    { key: "sig" },
    { key: "unrelated" },
  ]);

  it("puts the exact key first, then a prefix, then fuzzy matches over every field", () => {
    expect(find("sig", [items])).toEqual(["sig", "signal", "bye", "notes", "scatter-in-g"]);
  });

  it("lets a familiar item rise, but not above the exact key", () => {
    const keys = keyed("sig", "sign", "signature");
    const familiar = new Map([[keys.index.entries[2], 1]]);
    expect(find("sig", [keys], { familiar })).toEqual(["sig", "signature", "sign"]);
  });

  it("lets a habit lift a description over a key's word, but hardly scattered letters", () => {
    const list = shelf([{ key: "my-sig" }, { key: "a", description: "design" }, { key: "s-i-g" }]);
    const familiar = new Map(list.index.entries.slice(1).map((entry) => [entry, 0.7]));
    expect(find("sig", [list], { familiar })).toEqual(["a", "my-sig", "s-i-g"]);
  });

  it.each(["adress", "addrses", "addtess", "aaddress"])("catches the typo %s", (typed) => {
    expect(find(typed, [keyed("address", "dessert-menu", "phone")])[0]).toBe("address");
  });

  it("finds nothing for nonsense", () => {
    expect(find("qzxw", [items])).toEqual([]);
  });

  it("ignores case and accents unless told otherwise", () => {
    expect(find("CAFE", [keyed("café")])).toEqual(["café"]);
    expect(find("SIG", [keyed("sig", "SIG")])).toEqual(["SIG", "sig"]);
    const mixed = shelf([{ key: "sig", text: "-" }, { key: "SIGN" }]);
    expect(find("SIG", [mixed], { caseSensitive: true })).toEqual(["SIGN"]);
  });

  it("matches punctuation and any script", () => {
    expect(find("->", [keyed("<-", "->", "привет")])).toEqual(["->"]);
    expect(find("ПРИ", [keyed("<-", "->", "привет")])).toEqual(["привет"]);
  });

  it("prefers a file's name to its folders", () => {
    expect(find("popup", [keyed("a/popup/index.ts", "src/engine/deep/popup.ts")])[0]).toBe(
      "src/engine/deep/popup.ts",
    );
  });

  it("hides what a higher priority replaces, in the apps where that applies", () => {
    const own = shelf([
      { key: "sig", text: "general" },
      { key: "sig", text: "chat", priority: 2, apps: ["Chat"] },
    ]);
    const stranger = shelf([{ key: "sig", priority: 99 }], { id: "other/x", extension: "other" });
    const texts = (app, shelves) =>
      choicesFor(parseQuery("sig", []), { shelves }, { app }).map(({ entry }) => entry.item.text);
    expect(texts({ id: "chat", name: "" }, [own])).toEqual(["chat"]);
    expect(texts(undefined, [own])).toEqual(["general"]);
    expect(texts(undefined, [own, stranger])).toEqual(["general", "SIG"]);
  });

  it("highlights what matched", () => {
    const [entry] = shelf([{ key: "git-commit", label: "Écrire" }]).index.entries;
    expect(toRow({ entry }, "gcom", false).key.matches).toEqual([
      [0, 1],
      [4, 7],
    ]);
    expect(toRow({ entry }, "ecr", false).label.matches).toEqual([[0, 3]]);
  });

  it("gives the head of the full list, whatever the limit", () => {
    const word = fc.string({ unit: fc.constantFrom(..."abc/ "), minLength: 1, maxLength: 8 });
    const property = fc.property(
      fc.array(word, { maxLength: 60 }),
      fc.constantFrom("a", "ab", "cb", "a/c"),
      fc.integer({ min: 1, max: 9 }),
      (keys, typed, limit) => {
        const shelves = [keyed(...keys)];
        expect(find(typed, shelves, { limit })).toEqual(find(typed, shelves).slice(0, limit));
      },
    );
    fc.assert(property, { seed: 1 });
  });
});

describe("scopes", () => {
  const git = shelf(
    [
      { key: "v1-feat", kind: "tag" },
      { key: "my-feat", kind: "branch" },
    ],
    { id: "x/git", category: "git", loadsAtStart: false },
    { optional: true },
  );
  const mine = shelf([{ key: "@x" }, { key: "feat" }, { key: "site", url: "https://example.com" }]);
  const scopes = [
    { name: "git", aliases: ["g"], sources: ["x/git"] },
    { name: "branch", sources: ["x/git"], prefer: "branch" },
    { name: "url", kinds: ["url"] },
  ];

  it.each([
    ["@", ["@git", "@branch", "@url"]],
    ["@gi", ["@git"]],
    ["@git", ["@git", "v1-feat", "my-feat"]],
    ["@git my", ["my-feat"]],
    ["@G/my", ["my-feat"]],
    ["@branch feat", ["my-feat", "v1-feat"]],
    ["@url ", ["site"]],
    ["@@x", ["@x"]],
    ["@feat", []],
  ])("%s lists %o", (typed, expected) => {
    expect(find(typed, [git, mine], { scopes })).toEqual(expected);
  });

  it("leave out a category that the user has not listed", () => {
    expect(find("@git ", [git, mine], { scopes, providers: ["recent"] })).toEqual([]);
    expect(find("feat", [git, mine], { scopes, providers: ["recent"] })).toEqual(["feat"]);
  });

  it("alone reach a project's items from an app that has no project", () => {
    const files = shelf([{ key: "feat.ts" }], { id: "x/git", projectOnly: true });
    expect(find("feat", [files, mine], { scopes })).toEqual(["feat", "feat.ts"]);
    expect(find("feat", [files, mine], { scopes, lacksProject: true })).toEqual(["feat"]);
    expect(find("@git f", [files, mine], { scopes, lacksProject: true })).toEqual(["feat.ts"]);
  });

  it("order the sidebar as listed, skip unknown ids and append the rest", () => {
    const ids = (providers) =>
      sidebar([mine, git], { providers, recentCount: 0 }).map(({ id }) => id);
    expect(ids(["git", "nonsense", "recent"])).toEqual(["git", "recent", "items"]);
    expect(ids([])).toEqual(["items"]);
  });

  it("put a query to a live source only inside its own scope", () => {
    const live = shelf([], { id: "x/git" }, { asked: "in-scope" });
    const isAsked = (typed) =>
      shelvesAsked(parseQuery(typed, scopes), { shelves: [live], scopes }).length > 0;
    expect(["secret", "@url secret", "@gi", "@git x"].map(isAsked)).toEqual([
      false,
      false,
      false,
      true,
    ]);
  });
});

describe("words typed in an app", () => {
  const items = shelf([
    { key: "home", label: "Home address" },
    { key: "homeAddress2" },
    { key: "homepage" },
    { key: "work", label: "Work address" },
  ]);
  const findInApp = (typed) =>
    choicesFor(parseQueryInApp(typed, []), { shelves: [items] }).map(({ entry }) => entry.item.key);

  it("narrow the search, in any order", () => {
    expect(findInApp("home addr")).toEqual(["home", "homeAddress2"]);
    expect(findInApp("addr wo")).toEqual(["work"]);
  });

  it.each(["hm adr", "home adress"])(
    "match nothing as loosely as %s, as the palette's do",
    (typed) => {
      expect(findInApp(typed)).toEqual([]);
      expect(find(typed, [items])).toContain("home");
    },
  );

  it("are told to no live source past the first space", () => {
    const stock = { shelves: [shelf([], {}, { asked: "always" })], scopes: [] };
    const asked = (typed) => shelvesAsked(parseQueryInApp(typed, []), stock).length;
    expect(["my", "my ", "my secret"].map(asked)).toEqual([1, 0, 0]);
  });
});

it.each([
  [{ badge: "prompt style", kind: "op" }, {}, "prompt style"],
  [{ kind: "branch" }, { badge: "git" }, "branch"],
  [{ url: "https://example.com" }, { badge: "snippet" }, "link"],
  [{}, { badge: "snippet" }, "snippet"],
  [{}, {}, "Items"],
])("gives %o of the source %o the badge %s", (item, info, badge) => {
  const [entry] = shelf([{ key: "a", ...item }], info).index.entries;
  expect(toRow({ entry }, "", false).badge).toBe(badge);
});

it("finds every item of a key, in order, however long the list", () => {
  const keys = fc.array(fc.string({ unit: fc.constantFrom(..."abé"), maxLength: 4 }), {
    size: "large",
  });
  const property = fc.property(keys, (all) => {
    const { index } = keyed(...all);
    for (const key of new Set([...all, "other"])) {
      const places = index.withKey(key).map((entry) => index.entries.indexOf(entry));
      expect(places).toEqual(all.flatMap((each, place) => (each === key ? place : [])));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});

it("gives an item the same score with its masks as with none", () => {
  const text = fc.string({ unit: fc.constantFrom(..."abcé1-/ "), maxLength: 10 });
  const property = fc.property(text, text, text, text, (key, label, description, typed) => {
    const [entry] = shelf([{ key, label, description }]).index.entries;
    const words = queryTerms(typed.slice(0, 4), false);
    fc.pre(words.length > 0);
    const query = queryOf(words);
    const full = score(entry, openSieve(key.length), query, 0);
    expect(score(entry, sieveOf(entry), query, 0)).toBe(full);
    // Nothing is passed over that would have scored enough, however narrowly.
    expect(score(entry, sieveOf(entry), query, Math.ceil(full) - 1)).toBe(full);
  });
  fc.assert(property, { seed: 1, numRuns: 20_000 });
});

it("keeps the selection inside the list and in view, whatever the user does", () => {
  const move = fc.oneof(
    fc.constantFrom("Up", "Down", "PageUp", "PageDown"),
    fc.integer({ min: -20, max: 20 }),
  );
  const property = fc.property(fc.integer({ min: 1, max: 40 }), fc.array(move), (count, moves) => {
    const cursor = new ListCursor();
    for (const each of moves) {
      if (typeof each === "string") cursor.press(each, count);
      else cursor.scroll(each, count);
      expect(cursor.firstRow).toBeGreaterThanOrEqual(0);
      expect(cursor.row).toBeGreaterThanOrEqual(cursor.firstRow);
      expect(cursor.row).toBeLessThan(Math.min(count, cursor.firstRow + 8));
    }
  });
  fc.assert(property, { seed: 1 });
});
