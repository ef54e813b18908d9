import { expect, test } from "vitest";
import {
  daysLeft,
  eraseDeleted,
  eraseExpired,
  moveToDeleted,
  restoreDeleted,
} from "../../../extensions-official/snippets/library/recently-deleted.ts";

const day = (number) => new Date(Date.UTC(2026, 0, 1) + number * 86_400_000);
const ids = (...names) => new Set(names);
const entries = (library) => [...library.categories, ...library.snippets];
const all = (library) => entries(library).map(({ id }) => id);
const live = (library) => entries(library).flatMap(({ id, deleted_at }) => (deleted_at ? [] : id));

const full = {
  categories: [{ id: "work", name: "Work", color: "#000000" }],
  snippets: ["early", "one", "two"].map((id) => ({ id, key: id, expand: id, category: "work" })),
};
const deleted = moveToDeleted(moveToDeleted(full, ids("early"), day(0)), ids("work"), day(5));

test("a category takes its snippets along, and brings back only those", () => {
  expect(live(deleted)).toEqual([]);
  expect(live(restoreDeleted(deleted, ids("work")))).toEqual(["work", "one", "two"]);
});

test("restoring a snippet restores its category, but not its neighbours", () => {
  expect(live(restoreDeleted(deleted, ids("one")))).toEqual(["work", "one"]);
});

test("erasing takes a category's snippets too, and never touches what is not deleted", () => {
  expect(all(eraseDeleted(deleted, ids("work")))).toEqual(["early"]);
  expect(eraseDeleted(full, ids("work", "one"))).toEqual(full);
});

test("an item stays for exactly 30 days", () => {
  const left = [0, 22.9, 23, 29.5, 30].map((days) => daysLeft({}, day(0).toISOString(), day(days)));
  expect(left).toEqual([30, 8, 7, 1, 0]);
  expect(eraseExpired(deleted, day(29.99))).toBe(deleted);
  expect(all(eraseExpired(deleted, day(30)))).toEqual(["work", "one", "two"]);
  expect(all(eraseExpired(deleted, day(35)))).toEqual([]);
});

test("what is restored joins the category that has its category's name by now", () => {
  const remade = { ...deleted, categories: [...deleted.categories, { id: "new", name: "work" }] };
  const categoriesOf = ({ snippets }) => snippets.map(({ category }) => category);
  const one = restoreDeleted(remade, ids("one"));
  expect([live(one), categoriesOf(one)]).toEqual([
    ["new", "one"],
    ["work", "new", "work"],
  ]);
  const rest = restoreDeleted(one, ids("work"));
  expect([live(rest), categoriesOf(rest)]).toEqual([
    ["new", "one", "two"],
    ["new", "new", "new"],
  ]);
  expect(all(rest)).not.toContain("work");
});

test("two deleted categories of one name come back as one", () => {
  const twin = { id: "twin", name: "Work", deleted_at: day(6).toISOString() };
  const both = { ...deleted, categories: [twin, ...deleted.categories] };
  expect(restoreDeleted(both, ids("twin", "work")).categories).toMatchObject([{ id: "twin" }]);
});
