// What the harness adds to users' code: the cost of one more trivial fit, and Morris's example beside a plain R loop.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../src/package-path.js";
import { interpreterOf } from "../src/run/host/languages.js";
import { whatIsMissing } from "../src/run/host/missing.js";
import { readStore } from "../src/store/connection.js";
import type { Table, Value } from "../src/table/table.js";
import { fixed } from "../src/text.js";
import { HERE, type Seconds, survstrata, timed } from "./timed.js";

/** Each language draws 100 exponential times, and estimates the mean of their logs. Its loop takes a count of fits. */
const LANGUAGES = {
  JavaScript: {
    extension: "mjs",
    generator:
      "export default (n) => ({ time: Array.from({ length: n }, () => -Math.log(1 - Math.random())), estimands: { mu: -0.5772 } });",
    method: `export default ({ time }) => {
      const y = time.map(Math.log), n = y.length, mean = y.reduce((a, b) => a + b) / n;
      return { estimates: { mu: { estimate: mean, se: Math.sqrt(y.reduce((a, b) => a + (b - mean) ** 2, 0) / (n - 1) / n) } } };
    };`,
    loop: `import generator from "./generator.mjs"; import method from "./method.mjs";
      Array.from({ length: Number(process.argv[2]) }, () => method(generator(100)));`,
  },
  R: {
    extension: "R",
    generator: "generator <- function(n) list(time = rexp(n), estimands = list(mu = -0.5772))",
    method: `method <- function(data) {
      y <- log(data$time)
      list(estimates = list(mu = list(estimate = mean(y), se = sd(y) / sqrt(length(y)))))
    }`,
    loop: `source("generator.R"); source("method.R")
      fits <- sapply(seq_len(as.integer(commandArgs(TRUE))), function(i) { set.seed(i); unlist(method(generator(100))) })`,
  },
  Python: {
    extension: "py",
    generator: `import random
def generator(n):
    return {"time": [random.expovariate(1) for _ in range(n)], "estimands": {"mu": -0.5772}}`,
    method: `import math
def method(data):
    y = [math.log(time) for time in data["time"]]
    mean = sum(y) / len(y)
    return {"estimates": {"mu": {"estimate": mean, "se": math.sqrt(sum((v - mean) ** 2 for v in y) / (len(y) - 1) / len(y))}}}`,
    loop: `import random, sys
from generator import generator
from method import method
fits = [random.seed(i) or method(generator(100)) for i in range(int(sys.argv[1]))]`,
  },
};

/** The two counts of fits whose times are compared, so that starting up drops out. */
const COUNTS = { here: [5000, 45_000], against: [200, 1400], loop: [5000, 45_000] };

/** The fits of studies/examples/morris.yaml, by its own generator and methods. */
const MORRIS_LOOP = `
source("generators/weibull-trial.R"); source("methods/hazard-ratio.R")
fits <- sapply(1:1600, function(i) sapply(c(1, 1.5), function(gamma) {
  set.seed(i)
  data <- generator(300, i, list(gamma = gamma))
  unlist(list(exponential(data), weibull(data), cox(data)))
}))`;

/** The milliseconds that one more fit takes. */
async function marginal([few, many]: number[], command: (count: number) => string[], cwd: string): Promise<Seconds> {
  const [short, long] = [await timed(command(few), cwd), await timed(command(many), cwd)];
  const each = (kind: keyof Seconds): number => (1000 * (long[kind] - short[kind])) / (many - few);
  return { clock: each("clock"), processor: each("processor") };
}

function studyCommand(checkout: string, study: string, results: string, ...flags: string[]): string[] {
  return survstrata(checkout, "study", study, "--no-report", "--results", results, ...flags);
}

/** Whether two stores have the same estimates and digests in the replicates that both have. */
async function agree(stores: string[]): Promise<boolean> {
  const query = `SELECT replicate, digest, estimates[1].estimate, estimates[1].sd FROM results WHERE replicate <= ${COUNTS.against[1]} ORDER BY 1`;
  const found = await Promise.all(stores.map((store) => readStore(store, (db) => db.all(query))));
  return found[0].length === COUNTS.against[1] && JSON.stringify(found[0]) === JSON.stringify(found[1]);
}

/** `against` is another built checkout, to run beside this one. A language that is not installed is left out. */
export async function benchHosts({ against }: { against?: string }, folder: string): Promise<Table[]> {
  const rows: Value[][] = [];
  for (const [name, { extension, ...files }] of Object.entries(LANGUAGES)) {
    for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, `${file}.${extension}`), `${text}\n`);
    const code = { folder, module: `loop.${extension}` };
    if (whatIsMissing(code)) continue;
    const study = {
      generators: { g: { module: `generator.${extension}` } },
      methods: { m: { module: `method.${extension}` } },
      data: { generator: "g", n: 100 },
      fit: { model: "m" },
    };
    writeFileSync(join(folder, `${name}.yaml`), JSON.stringify(study));
    const run = (checkout: string, which: "here" | "against"): Promise<Seconds> =>
      marginal(
        COUNTS[which],
        (count) => studyCommand(checkout, `${name}.yaml`, `${which}-${count}`, "--workers=1", `--replicates=${count}`),
        folder,
      );
    const here = await run(HERE, "here");
    const loop = await marginal(COUNTS.loop, (count) => [...interpreterOf(code), code.module, String(count)], folder);
    const other = against === undefined ? undefined : await run(against, "against");
    const stores = (["here", "against"] as const).map((which) =>
      join(folder, `${which}-${COUNTS[which][1]}`, `${name}.duckdb`),
    );
    const same = other && ((await agree(stores)) ? "yes" : "NO");
    for (const kind of ["clock", "processor"] as const) {
      const beside = other
        ? [fixed(other[kind], 2), `${fixed(other[kind] / here[kind], 0)}×`, same ?? null]
        : [null, null, null];
      rows.push([
        `${name}, ${kind}`,
        fixed(here[kind], 3),
        fixed(loop[kind], 3),
        `${fixed(here[kind] / loop[kind], 1)}×`,
        ...beside,
      ]);
    }
  }
  const columns = [
    "one more trivial fit, ms",
    "here",
    "plain loop",
    "over it",
    "--against",
    "over here",
    "same numbers",
  ];
  return [{ columns, rows }];
}

export async function benchMorris({ repeats }: { repeats: number }, folder: string): Promise<Table[]> {
  const code = { folder, module: "morris.R" };
  writeFileSync(join(folder, code.module), MORRIS_LOOP);
  if (whatIsMissing(code)) return [];
  const run = (workers: number, repeat: number): Promise<Seconds> =>
    timed(
      studyCommand(
        HERE,
        packagePath("studies/examples/morris.yaml"),
        `morris-${workers}-${repeat}`,
        `--workers=${workers}`,
      ),
      folder,
    );
  // The three take turns, and each one's quickest run counts, as a machine's speed drifts.
  const runs: Seconds[][] = [];
  for (let repeat = 0; repeat < repeats; repeat++) {
    const plain = await timed([...interpreterOf(code), join(folder, code.module)], packagePath("studies/examples"));
    runs.push([plain, await run(1, repeat), await run(2, repeat)]);
  }
  const [loop, one, two] = [0, 1, 2].map((k) => runs.map((turn) => turn[k]).sort((a, b) => a.clock - b.clock)[0]);
  const times = { "plain R loop": loop, "one worker": one, "two workers": two };
  const rows = Object.entries(times).map(([name, { clock, processor }]) => [
    name,
    fixed(clock, 1),
    `${fixed(clock / loop.clock, 2)}×`,
    fixed(processor, 1),
  ]);
  return [{ columns: ["Morris's 9,600 fits", "seconds", "over the loop", "processor seconds"], rows }];
}
