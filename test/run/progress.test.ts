import { afterEach, expect, test, vi } from "vitest";
import { Progress } from "../../src/run/progress.js";

afterEach(() => vi.restoreAllMocks());

function linesAfterTwoMinutes(report: (progress: Progress) => void) {
  const clock = vi.spyOn(performance, "now").mockReturnValue(0);
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  const progress = new Progress();
  clock.mockReturnValue(120_000);
  report(progress);
  return write.mock.calls.join("");
}

test("work of a known length shows its share and the time left", () => {
  expect(linesAfterTwoMinutes((progress) => progress.update(0.25, "sampling"))).toBe(
    "25% sampling, about 6 min left\n",
  );
});

test.each([
  [false, { seconds: 360, isLeast: false }, "25% sampling, about 6 min left"],
  [true, { seconds: 60, isLeast: false }, "2 min so far, about 60 s left if the chains mix as they have: sampling"],
  [false, { seconds: 360, isLeast: false, mayGrow: true }, "25% sampling, about 6 min left if the chains converge"],
  [true, { seconds: 60, isLeast: true }, "2 min so far, at least 60 s left: sampling"],
  [true, undefined, "2 min so far, time left not yet known: sampling"],
])("a long fit shows its verdict, and promises no more than its forecast does: %#", (isOpenEnded, left, line) => {
  const outlook = { left, verdict: "no evidence for strata" };
  expect(linesAfterTwoMinutes((progress) => progress.followFit(0.5, "sampling", isOpenEnded, outlook))).toBe(
    `The verdict so far: no evidence for strata. Ctrl-C writes provisional results.\n${line}\n`,
  );
});
