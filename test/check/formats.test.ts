import { expect, test } from "vitest";
import type { Finding } from "../../src/check/finding.js";
import { toJUnit } from "../../src/check/formats.js";

const failure = (name: string, detail = "moved"): Finding => ({ kind: "expectation", name, status: "fail", detail });

test("a failure's reason is in its body, where GitLab reads it, and is text that XML can hold", () => {
  expect(toJUnit("s", [failure("rand", "0.7 < 0.8\u0000\uFFFF")])).toContain(">0.7 &#60; 0.8\uFFFD\uFFFD</failure>");
});

test("no two tests have a name that GitLab takes for the same", () => {
  const given = ["rand of all", "rand of all", "rand of all (2)", "model=甲", "model=乙", "other"];
  const xml = toJUnit(
    "s",
    given.map((name) => failure(name)),
  );
  expect([...xml.matchAll(/<testcase .* name="(.*?)"/g)].map(([, name]) => name)).toEqual([
    "rand of all",
    "rand of all (2)",
    "rand of all (2) (2)",
    "model=甲",
    "model=乙 (2)",
    "other",
  ]);
});
