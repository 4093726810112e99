import { afterEach, expect, test, vi } from "vitest";
import { Progress } from "../../src/run/progress.js";

afterEach(() => vi.restoreAllMocks());

function lineAfterTwoMinutes(...update: Parameters<Progress["update"]>) {
  const clock = vi.spyOn(performance, "now").mockReturnValue(0);
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  const progress = new Progress();
  clock.mockReturnValue(120_000);
  progress.update(...update);
  return write.mock.calls.join();
}

test("work of a known length shows its share and the time left", () => {
  expect(lineAfterTwoMinutes(0.25, "sampling")).toBe("25% sampling, about 6 min left\n");
});

test("open-ended work shows the time so far, and promises no end", () => {
  expect(lineAfterTwoMinutes(0.25, "sampling", true)).toBe("2 min so far: sampling\n");
});
