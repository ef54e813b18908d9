import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { ClipboardLoan } from "../../../host/desktop/editing/clipboard-loan.ts";

beforeEach(() => vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] }));
afterEach(() => vi.useRealTimers());

async function pass(milliseconds) {
  await vi.advanceTimersByTimeAsync(milliseconds);
  await new Promise(setImmediate);
}

function lend() {
  const seen = { isPasted: false, givenBack: 0 };
  const loan = new ClipboardLoan({ giveBack: () => (seen.givenBack += 1) });
  void loan.fetched().then(() => (seen.isPasted = true));
  return { loan, seen };
}

test("an app that reads once has pasted soon, and can read again 600 ms later", async () => {
  const { loan, seen } = lend();
  loan.noteRequest({ isRead: true });
  await pass(25);
  await pass(600);
  expect(seen).toEqual({ isPasted: true, givenBack: 0 });
  await pass(300);
  expect(seen.givenBack).toBe(1);
});

test("a busy browser has not pasted until its second read", async () => {
  const { loan, seen } = lend();
  await pass(40);
  loan.noteRequest({ isRead: true });
  loan.noteRequest({ isRead: false });
  await pass(400);
  loan.noteUserAction();
  expect(seen).toEqual({ isPasted: false, givenBack: 0 });
  loan.noteRequest({ isRead: true });
  await pass(250);
  loan.noteUserAction();
  expect(seen).toEqual({ isPasted: true, givenBack: 1 });
});

test("other contents wait for a starved browser's last read, though the keys need not", async () => {
  const { loan, seen } = lend();
  const onFinished = vi.fn();
  void loan.finished().then(onFinished);
  loan.noteRequest({ isRead: true });
  loan.noteRequest({ isRead: true });
  await pass(70);
  await pass(300);
  expect(seen.isPasted).toBe(true);
  expect(onFinished).not.toHaveBeenCalled();
  loan.noteRequest({ isRead: true });
  await pass(70);
  await pass(0);
  expect(onFinished).toHaveBeenCalled();
});

test.each([
  ["once before is replaced at once", 1, 1],
  ["twice before is given time to do so again", 2, 0],
])("what is lent to an app that read %s", async (_title, earlierReads, calls) => {
  const { loan: earlier } = lend();
  for (let read = 0; read < earlierReads; read++) earlier.noteRequest({ isRead: true });
  const loan = new ClipboardLoan({ giveBack() {} }, earlier);
  const onFinished = vi.fn();
  void loan.finished().then(onFinished);
  loan.noteRequest({ isRead: true });
  await pass(25);
  await pass(0);
  expect(onFinished).toHaveBeenCalledTimes(calls);
});

test("once the field shows the text, nothing waits for a browser's further reads", async () => {
  const { loan, seen } = lend();
  const onFinished = vi.fn();
  void loan.finished().then(onFinished);
  loan.noteRequest({ isRead: true });
  loan.noteRequest({ isRead: false });
  loan.noteShown();
  await pass(0);
  expect(seen).toEqual({ isPasted: true, givenBack: 0 });
  expect(onFinished).toHaveBeenCalled();
});

test("an app that never stops asking cannot keep the user's keys", async () => {
  const { loan, seen } = lend();
  for (let elapsed = 0; elapsed < 4200; elapsed += 30) {
    loan.noteRequest({ isRead: true });
    await pass(30);
  }
  expect(seen.isPasted).toBe(true);
});

test("after another program's read, a slow app still gets the text, unless it shows already", async () => {
  const [unseen, shown] = [lend(), lend()];
  for (const { loan } of [unseen, shown]) loan.noteReadByAnother();
  shown.loan.noteShown();
  await pass(25);
  await pass(2500);
  expect([unseen.seen.givenBack, shown.seen.givenBack]).toEqual([0, 1]);
  await pass(600);
  expect(unseen.seen.givenBack).toBe(1);
});
