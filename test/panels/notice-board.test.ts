import { expect, test } from "vitest";
import { NoticeBoard } from "../../host/panels/notice-board.ts";

test("a notice is drawn at once, and a flood behind it in one more drawing", async () => {
  const drawings = [];
  const stage = { show: (_kind, content) => drawings.push(content.map(({ message }) => message)) };
  const board = new NoticeBoard({ ...stage, hide: async () => {} }, () => {});
  for (let at = 1; at <= 1000; at++) board.post({ severity: "error", title: "", message: `${at}` });
  expect(drawings).toEqual([["1"]]);
  await expect.poll(() => drawings.slice(0, 2)).toEqual([["1"], ["998", "999", "1000"]]);
});
