import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { data, failureOf, isRunning, method, withFiles } from "../../support/hosts.js";

test("a module gets the arguments of each role, in one host that ends with close", async () => {
  const { call, hosts } = withFiles({ "m.mjs": "export default async (...given) => ({ given, pid: process.pid });" });
  const answers = [
    await call("m.mjs", method({ k: 2 }), 7),
    await call("m.mjs", { role: "generator", n: 5, parameters: {} }, 8),
    await call("m.mjs", { role: "metric", input: { truth: Int32Array.of(1, 2), odd: [Number.NaN, -Infinity] } }),
  ].map(({ value }) => value);
  const { pid } = answers[0];
  expect(answers).toEqual([
    { given: [data, 7, { k: 2 }], pid },
    { given: [5, 8, {}], pid },
    { given: [{ truth: [1, 2], odd: [Number.NaN, -Infinity] }], pid },
  ]);
  expect(isRunning(pid)).toBe(true);
  await hosts.close();
  expect(isRunning(pid)).toBe(false);
  expect((await failureOf(call("m.mjs"))).message).toBe("The run has ended.");
});

test("a call depends on its seed, and not on the calls before it", async () => {
  const { call } = withFiles({
    "node_modules/dice/index.js": "const random = Math.random; exports.roll = () => random();",
    "counter.mjs": "let count = 0; export const next = () => ++count;",
    "counter.cjs": "let count = 0; exports.next = () => ++count;",
    "m.mjs": `
      import { roll } from "dice";
      import { next } from "./counter.mjs";
      import common from "./counter.cjs";
      let own = 0;
      const constant = Math.random();
      export default () => [++own, next(), common.next(), constant, roll(), Math.random()];`,
  });
  const [first, other, again] = [
    (await call("m.mjs", method(), 1)).value,
    (await call("m.mjs", method(), 2)).value,
    (await call("m.mjs", method(), 1)).value,
  ];
  expect(again).toEqual(first);
  expect(other.map((value, i) => value === first[i])).toEqual([true, true, true, true, false, false]);
});

test("what a call prints and warns belongs to that call, and seconds leaves out loading", async () => {
  const { call } = withFiles({
    "m.mjs": `
      await new Promise((done) => setTimeout(done, 0));
      let clock = 0;
      performance.now = () => clock;
      clock += 9000;
      console.warn("loading");
      export default (data, seed) => {
        clock += 250;
        if (seed === 2) return 2;
        console.log("x".repeat(500_000), process.argv, process.env);
        process.stdout.write('{"value": 0} no newline');
        console.error("aside");
        for (let i = 0; i < 3; i++) console.warn("slow %s", "mixing");
        process.emitWarning("not converged");
        return 1;
      };`,
  });
  const loud = await call("m.mjs");
  expect(loud).toMatchObject({ value: 1, warnings: ["slow mixing", "not converged"], seconds: 0.25 });
  expect(loud.output.stdout).toMatch(/\{"value": 0\} no newline$/);
  expect([loud.output.stdout.length, loud.output.stderr]).toEqual([4000, "loading\naside\n"]);
  expect(await call("m.mjs", method(), 2)).toMatchObject({ warnings: [], output: { stdout: "", stderr: "loading\n" } });
});

test("an error, an exit, a crash or a hang fails its own call, and the next call works", async () => {
  const { call, folder, stop } = withFiles({
    "lib/helper.mjs": "\nexport const broken = () => null.x;",
    "m.mjs": `import { writeFileSync } from "node:fs";
      import { broken } from "./lib/helper.mjs";
      export default (data, seed, { act }) => {
        console.log(act);
        if (act === "throw") { console.warn("first"); throw new Error("singular"); }
        if (act === "helper") broken();
        if (act === "exit") process.exit(0);
        if (act === "crash") process.kill(process.pid, "SIGKILL");
        if (act === "hang") { writeFileSync("pid", String(process.pid)); for (;;); }
        if (act === "never") return new Promise(() => {});
        if (act === "callback") return new Promise(() => setTimeout(() => { throw new Error("late"); }));
        if (act === "timer") setTimeout(() => process.exit(3), 20);
        if (act === "wait") return new Promise((done) => setTimeout(done, 100, "waited"));
        return act === "function" ? { predict() {} } : "fine";
      };`,
  });
  const fail = (act: string) => failureOf(call("m.mjs", method({ act })));
  expect(await fail("throw")).toMatchObject({ kind: "error", message: "m.mjs:5: singular", warnings: ["first"] });
  expect(await fail("helper")).toMatchObject({
    file: "lib/helper.mjs",
    message: expect.stringMatching(/^lib.helper.mjs:2: /),
  });
  expect((await fail("function")).message).toBe("m.mjs: What it returned is not plain data: it holds a function.");
  expect((await fail("exit")).message).toBe("It exited with code 0 before it answered.");
  expect(await fail("crash")).toMatchObject({ kind: "crash", output: { stdout: "crash\n" } });
  expect((await fail("never")).message).toContain("never settles");
  expect((await fail("callback")).message).toBe("m.mjs:11: late");

  expect((await call("m.mjs", method({ act: "timer" }))).value).toBe("fine");
  expect((await call("m.mjs", method({ act: "wait" }))).value).toBe("waited");

  const hang = fail("hang");
  await expect.poll(() => existsSync(join(folder, "pid")), { timeout: 60_000 }).toBe(true);
  // A call that waits for the one worker is stopped too.
  const waiting = fail("wait");
  stop.abort();
  expect(await hang).toMatchObject({ kind: "timeout", output: { stdout: "hang\n" } });
  expect((await waiting).message).toBe("The run has ended.");
  expect(isRunning(Number(readFileSync(join(folder, "pid"), "utf8")))).toBe(false);
});

test.each(["module", "commonjs"])("TypeScript in a %s package is run anew, with its own line numbers", async (type) => {
  const { call } = withFiles({
    "package.json": JSON.stringify({ type }),
    "counter.ts": "let count: number = 0; export const next = () => ++count;",
    "m.ts": `import { next } from "./counter.js";
      interface Unused {
        field: number;
      }
      export function score(_: unknown, seed: number) {
        if (seed === 2) throw new RangeError("too far");
        return next();
      }`,
  });
  const code = { module: "m.ts", function: "score" };
  expect([(await call(code)).value, (await call(code)).value]).toEqual([1, 1]);
  expect((await failureOf(call(code, method(), 2))).message).toBe("m.ts:6: RangeError: too far");
});

test("a module that cannot be called says why", async () => {
  const { call, folder, hosts } = withFiles({
    "syntax.mjs": "\nexport default (;",
    "syntax.mts": "\n\nexport default (;",
    "none.mjs": "export const fit = () => 1;",
    "m.R": "",
  });
  const message = async (code) => (await failureOf(call(code))).message;
  expect(await message("syntax.mjs")).toMatch(/^syntax.mjs:2: SyntaxError/);
  expect(await message("syntax.mts")).toMatch(/^syntax.mts:3: SyntaxError/);
  expect(await message("none.mjs")).toBe("none.mjs: It must export a function as its default.");
  expect(await message("absent.py")).toBe(`There is no file ${join(folder, "absent.py")}.`);
  expect(await message({ module: "m.R", interpreter: "no-such-R" })).toMatch(/^Cannot start "no-such-R".*m.R needs it/);
  expect(await hosts.environment({ folder, module: "m.R", interpreter: "no-such-R" })).toEqual({
    command: ["no-such-R", "m.R"],
    packages: {},
  });
});

test("calls at once share as many hosts as there are workers, and each gets its own answer", async () => {
  const { call } = withFiles({ "m.mjs": "export default (data, seed) => [seed, process.pid];" }, 2);
  const seeds = Array.from({ length: 20 }, (_, i) => i);
  const answers = await Promise.all(seeds.map((seed) => call("m.mjs", method(), seed)));
  expect(answers.map(({ value }) => value[0])).toEqual(seeds);
  expect(new Set(answers.map(({ value }) => value[1])).size).toBe(2);
});
