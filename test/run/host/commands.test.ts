import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import type { Call } from "../../../src/run/host/call.js";
import { readAnswer } from "../../../src/run/host/command.js";
import { whatIsMissing } from "../../../src/run/host/missing.js";
import { FLAT_TABLE } from "../../../src/run/host/plain-data.js";
import { data, failureOf, isRunning, method, withFiles } from "../../support/hosts.js";

const generator: Call = { role: "generator", n: 2, parameters: {} };
const metric: Call = { role: "metric", input: { labels: [1, 2] } };

test("a method's command gets exactly DATA.csv SEED LABELS.txt, and the rest in its environment", async () => {
  const { call } = withFiles({
    "m.sh": `echo "$# $1 $3 $SURVSTRATA_ROLE $SURVSTRATA_PARAMETERS"
      cat "$2" "$SURVSTRATA_HELD_OUT"
      cat "$SURVSTRATA_INPUT" >&2
      echo "not converged" > "$SURVSTRATA_WARNINGS"
      printf 'a\\r\\nb \\n\\na\\n' > "$4"`,
  });
  const withHeldOut = { ...data, heldOut: { covariates: { x: [9] }, times: [1, 2] } };
  const asked: Call = { role: "method", data: withHeldOut, parameters: { k: 2 } };
  const { value, warnings, output } = await call(["sh", "m.sh", "$HOME"], asked, 7);
  expect([value, warnings]).toEqual([["a", "b", "a"], ["not converged"]]);
  expect(output.stdout).toBe('4 $HOME 7 method {"k":2}\ntime,event,x\n1,1,0.1\n2.5,0,0.2\n4,1,0.3\nx\n9\n');
  expect(JSON.parse(output.stderr)).toEqual({ ...asked, seed: 7 });
});

test("a command gets levels and names that look like formulas as they are", async () => {
  const asked: Call = { role: "method", data: { ...data, covariates: { "=er": ["+", "-", "+"] } }, parameters: {} };
  const { output } = await withFiles({}).call(["sh", "-c", 'cat "$0"; echo {} > "$2"'], asked);
  expect(output.stdout).toBe("time,event,=er\n1,1,+\n2.5,0,-\n4,1,+\n");
});

test("numerical libraries get one thread, unless the user has chosen", async () => {
  vi.stubEnv("OMP_NUM_THREADS", "4").stubEnv("OPENBLAS_NUM_THREADS", undefined);
  onTestFinished(() => void vi.unstubAllEnvs());
  const { value } = await withFiles({}).call(["sh", "-c", 'echo $OMP_NUM_THREADS$OPENBLAS_NUM_THREADS > "$2"'], metric);
  expect(value).toBe(41);
});

test("a command can generate and score", async () => {
  const { call } = withFiles({});
  const rows = await call(["sh", "-c", 'printf "time,x,event,stratum\\n$0,$1,TRUE,a\\n" > "$2"'], generator, 5);
  expect(rows.value).toEqual({ [FLAT_TABLE]: { time: [2], x: [5], event: [1], stratum: ["a"] } });
  expect((await call(["sh", "-c", 'cp "$0" "$2"'], metric)).value).toEqual({ labels: [1, 2] });
});

test("the file that a command writes is JSON only if it reads as JSON", () => {
  expect(readAnswer('{"labels": [1, 2, 1],\n"numbers": {"a": NaN}}', method())).toEqual({
    labels: [1, 2, 1],
    numbers: { a: Number.NaN },
  });
  expect(readAnswer("[0,5)\n[5,9]\n[0,5)", method())).toEqual(["[0,5)", "[5,9]", "[0,5)"]);
  expect(readAnswer("{a}\n{b}\n{a}", method())).toEqual(["{a}", "{b}", "{a}"]);
  expect(["1e-3\n", "NA", "-Inf"].map((text) => readAnswer(text, metric))).toEqual([0.001, null, -Infinity]);
});

test.each([
  ['{"labels": [1,', method(), "not valid JSON"],
  ["label\n1\n2\n1", method(), "4 labels for 3 rows"],
  ["1\nNA\n1", method(), "NA as the label of row 2"],
  ["\n", method(), "without giving any labels"],
  ['"","time"\n"1",2', generator, "row.names = FALSE"],
  ["time,x\r\n1,2\n3", generator, /not CSV.*line 3/],
  ["time,x,x\n1,2,3", generator, 'two columns named "x"'],
  ["t,event\n1,1", generator, 'no column "time"'],
])("the file %j is refused", (text, call, reason) => {
  expect(() => readAnswer(text, call)).toThrow(reason);
});

test("a command's failure has both of its streams, and its children end with it", async () => {
  const { call, folder } = withFiles({ "plain.txt": "" });
  const fail = (command: string[]) => failureOf(call(command));

  const exited = await fail(["sh", "-c", "sleep 600 & echo $!; echo why >&2; exit 3"]);
  expect(exited).toMatchObject({ kind: "error", message: "It exited with code 3.", output: { stderr: "why\n" } });
  expect(exited.output.stdout).toMatch(/^\d+\n$/);
  await expect.poll(() => isRunning(Number(exited.output.stdout))).toBe(false);

  expect((await fail(["sh", "-c", "kill -9 $$"])).kind).toBe("crash");
  expect((await failureOf(withFiles({}, 1, 0.05).call(["sh", "-c", "sleep 600"]))).kind).toBe("timeout");
  expect((await fail(["./absent"])).message).toContain('Cannot start "./absent"');
  expect((await fail(["./plain.txt"])).message).toMatch(/^Cannot start ".\/plain.txt".*EACCES/);
  expect((await fail(["sh", "absent.sh"])).message).toBe(`There is no file ${join(folder, "absent.sh")}.`);
});

test("a missing script is noticed without running anything, and other arguments are not taken for scripts", () => {
  const { folder } = withFiles({ "here.sh": "" });
  const missing = (...command: string[]) => whatIsMissing({ folder, command });
  expect(missing("sh", "gone.sh")).toContain("gone.sh");
  expect(missing("no-such-program")).toContain("on the PATH");
  expect([missing("sh", "here.sh", "out.R"), missing("sh", "-c", "echo > x.sh")]).toEqual([undefined, undefined]);
});
