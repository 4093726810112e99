import { describe, expect, test } from "vitest";
import { Random } from "../../../src/numeric/random.js";
import type { Call } from "../../../src/run/host/call.js";
import { FLAT_TABLE } from "../../../src/run/host/plain-data.js";
import { data, failureOf, method, withFiles } from "../../support/hosts.js";

/** Debian's Python, which has NumPy. */
const python = (module: string) => ({ module, interpreter: "/usr/bin/python3" });

const generator: Call = { role: "generator", n: 2, parameters: {} };

test.each([
  { module: "echo.R", interpreter: ["env", "LC_ALL=C.UTF-8", "Rscript"] },
  { module: "echo.R", interpreter: ["env", "LC_ALL=C", "Rscript"] },
  { module: "echo.py", interpreter: ["env", "LC_ALL=C", "/usr/bin/python3"] },
])("$module gives back every double and string under $interpreter.1", async (code) => {
  const { call } = withFiles({
    "echo.R": "metric <- function(input) input",
    "echo.py": "def metric(input):\n    return input",
  });
  const anyBits = new Float64Array(new Random("bits").words(4000).buffer);
  const input = {
    doubles: [...anyBits, 0.1 + 0.2, 5e-324, Number.MAX_VALUE, Number.NaN, Infinity, -Infinity, -0],
    'a "name" é': [
      '"); stop("x',
      "back\\slash",
      "line\nbreak\t\u0001",
      "é 日本 😀",
      "",
      "NA",
      "NaN",
      "x".repeat(20_000),
    ],
    matrix: [
      [1, 2, 3],
      [4, 5, 6],
    ],
    nested: { flags: [true, false], mixed: [1, "a", null], none: [], empty: {} },
  };
  expect((await call(code, { role: "metric", input })).value).toEqual(input);
});

describe("R", () => {
  test("covariates are a data frame, and R's values come back in their shapes", async () => {
    const { call } = withFiles({
      "m.R": `
        method <- function(data, seed, parameters) {
          stopifnot(is.data.frame(data$covariates), identical(parameters$grid, c(1, 2)), seed == 1)
          fit <- lm(time ~ x, data.frame(time = data$time, data$covariates))
          list(
            labels = factor(c(a = "x", b = "y", c = NA)),
            risk = round(predict(fit, data$heldOut$covariates)),
            one = 1L, kept = I(1), odd = c(NA, NaN, -Inf), absent = NULL,
            probabilities = matrix(1:3, 3, dimnames = list(letters[1:3], "k")),
            table = data.frame(a = 1, b = "é"),
            cube = array(1:8, c(2, 2, 2)),
            numbers = c(bic = 3),
            estimands = list(slope = c(x = 2), pair = c(low = 1, high = 2)),
            estimates = matrix(1:4, 2, dimnames = list(c("a", "b"), c("estimate", "se")))
          )
        }
        tables <- function() list(
          survival = data.frame(early = c(0.9, 0.8), late = c(0.5, 0.4)),
          estimates = data.frame(name = "mu", block = 1:2, estimate = c(3, 4))
        )
        generator <- function(n) data.frame(time = 1:n, x = c(0.5, 1), event = TRUE)
        metric <- function(input) c(rows = nrow(input$data$covariates))`,
    });
    const heldOut = { covariates: { x: [0.1, 0.3] } };
    const { value } = await call("m.R", { role: "method", data: { ...data, heldOut }, parameters: { grid: [1, 2] } });
    expect(value).toEqual({
      labels: ["x", "y", null],
      risk: [1, 4],
      one: 1,
      kept: [1],
      odd: [null, Number.NaN, -Infinity],
      probabilities: [[1], [2], [3]],
      table: { a: [1], b: ["é"] },
      cube: JSON.parse("[[[1, 5], [3, 7]], [[2, 6], [4, 8]]]"),
      numbers: { bic: 3 },
      estimands: { slope: 2, pair: { low: 1, high: 2 } },
      estimates: { a: { estimate: 1, se: 3 }, b: { estimate: 2, se: 4 } },
    });
    expect((await call({ module: "m.R", function: "tables" })).value).toEqual({
      survival: [
        [0.9, 0.5],
        [0.8, 0.4],
      ],
      estimates: [
        { name: "mu", block: 1, estimate: 3 },
        { name: "mu", block: 2, estimate: 4 },
      ],
    });
    expect((await call("m.R", generator)).value).toEqual({
      [FLAT_TABLE]: { time: [1, 2], x: [0.5, 1], event: [true, true] },
    });
    expect((await call("m.R", { role: "metric", input: { data: { ...data, covariates: {} } } })).value).toBe(3);
  });

  test("a call is seeded as set.seed does, and nothing that it changes reaches the next", async () => {
    const { call, hosts, folder } = withFiles({
      "m.R": `
        count <- 0
        paste0 <- function(...) stop("masked")
        method <- function(data, seed) {
          seen <- list(runif(1), count, exists("left"), getOption("digits"), getOption("mine"), file.exists("m.R"))
          count <<- count + 1
          left <<- TRUE
          options(digits = 3, mine = 1)
          RNGkind("Wichmann-Hill")
          print(commandArgs())
          plot(1)
          closeAllConnections()
          setwd(tempdir())
          sink(tempfile())
          for (i in 1:3) warning("not converged")
          seen
        }`,
      "p.R": "library(MASS)\nf <- function() survival::is.Surv(1)",
    });
    for (let repeat = 0; repeat < 2; repeat++) {
      // R's runif(1) after set.seed(1) is 0.2655087.
      expect(await call("m.R")).toMatchObject({
        value: [expect.closeTo(0.2655087, 7), 0, false, 7, null, true],
        warnings: ["not converged"],
      });
    }

    const code = { folder, module: "p.R" };
    await call("p.R");
    const loaded = await hosts.environment(code);
    expect(loaded).toMatchObject({ command: ["Rscript", "p.R"], runtime: expect.stringMatching(/^R \d\.\d/) });
    expect(loaded.packages).toMatchObject({
      MASS: expect.stringMatching(/^\d/),
      survival: expect.stringMatching(/^\d/),
    });
    expect((await hosts.environment({ folder, command: ["Rscript", "x.R"] })).runtime).toBe(loaded.runtime);
  });

  test("a mistake names its file and line", async () => {
    const { call } = withFiles({
      "helper.R": "invert <- function() {\n  solve(matrix(0))\n}",
      "m.R": `source("helper.R")
        method <- function(data, seed) {
          cat("before\\n")
          if (seed == 1) stop("no strata")
          if (seed == 2) invert()
          if (seed == 3) quit(status = 4)
          if (seed == 4) return(list(f = sum))
          if (seed == 5) method(data, seed)
          seed
        }`,
      "syntax.R": "x <- 1\ny <- )",
      "package.R": "\n\nlibrary(noSuchPackage)",
      "two.R": "a <- function() 1\nb <- function() absent",
    });
    const fail = (code, seed = 1) => failureOf(call(code, method(), seed));
    expect(await fail("m.R")).toMatchObject({
      message: "m.R:4: Error in method(): no strata",
      output: { stdout: "before\n" },
    });
    expect((await fail("m.R", 2)).message).toMatch(/^helper.R:2: .*singular/);
    expect((await fail("m.R", 3)).message).toBe("It exited with code 4.");
    expect((await fail("m.R", 4)).message).toMatch(/^m.R: What it returned is not plain data.*function/);
    expect((await fail("m.R", 5)).message).toMatch(/^m.R.*(stack|nested too deeply)/);
    expect((await call("m.R", method(), 6)).value).toBe(6);
    expect((await fail("syntax.R")).message).toMatch(/^syntax.R:2: unexpected/);
    expect((await fail("package.R")).message).toMatch(/^package.R:3: .*noSuchPackage/);
    expect((await fail("two.R")).message).toBe('two.R: It must define a function named "method". It defines a, b.');
    expect((await fail({ module: "two.R", function: "b" })).message).toMatch(/^two.R:2: .*'absent' not found/);
  });
});

describe("Python", () => {
  test("data are NumPy arrays, or lists without NumPy, and NumPy's values come back", async () => {
    const { call } = withFiles({
      "m.py": `
import numpy as np
def method(data, seed, parameters):
    return {
        "types": [data["time"].dtype.kind, data["event"].dtype.kind, type(parameters["k"]).__name__],
        "labels": np.array(["a", "b"]),
        "matrix": np.eye(2, dtype=np.int8),
        "scalars": (np.float32(0.5), np.int64(2), np.bool_(True), np.array(3.0), np.nan, None),
    }`,
      "plain.py": 'def kind(data):\n    return type(data["time"]).__name__',
    });
    const whole: Call = { role: "method", data: { ...data, time: [1, 2, 3] }, parameters: { k: 2 } };
    expect((await call(python("m.py"), whole)).value).toEqual({
      types: ["f", "i", "int"],
      labels: ["a", "b"],
      matrix: [
        [1, 0],
        [0, 1],
      ],
      scalars: [0.5, 2, true, 3, Number.NaN, null],
    });
    // With -S, Python finds no installed package.
    expect((await call({ module: "plain.py", interpreter: ["/usr/bin/python3", "-S"] })).value).toBe("list");
  });

  test("a call is seeded, warns each time, and nothing that it changes reaches the next", async () => {
    const { call, hosts, folder } = withFiles({
      "helper.py": "seen = []",
      "m.py": `
import io, os, random, sys, warnings
import numpy, scipy, helper
def method():
    helper.seen.append(1)
    print("said", repr(sys.stdin.read()))
    found = os.path.exists("m.py")
    os.chdir("..")
    sys.stdout = io.StringIO()
    warnings.warn("not converged")
    warnings.simplefilter("ignore")
    return [random.random(), numpy.random.rand(), len(helper.seen), found, sys.flags.hash_randomization]`,
    });
    for (let repeat = 0; repeat < 2; repeat++) {
      // These are the first draws after random.seed(1) and numpy.random.seed(1).
      expect(await call(python("m.py"))).toMatchObject({
        value: [0.13436424411240122, 0.417022004702574, 1, true, 0],
        warnings: ["UserWarning: not converged"],
        output: { stdout: "said ''\n" },
      });
    }
    expect(await hosts.environment({ folder, ...python("m.py") })).toMatchObject({
      runtime: expect.stringMatching(/^Python 3/),
      packages: { numpy: expect.stringMatching(/^\d/), scipy: expect.stringMatching(/^\d/) },
    });
  });

  test("a mistake names its file and line", async () => {
    const { call } = withFiles({
      "m.py": `import numpy, os, sys
def method(data, seed):
    if seed == 1: numpy.linalg.inv([[0]])
    if seed == 2: sys.exit(3)
    if seed == 3: os.kill(os.getpid(), 9)
    return object() if seed == 4 else seed`,
      "syntax.py": "x = 1\ndef f(:",
      "two.py": "def a(): pass\ndef b(): pass",
    });
    const fail = (module: string, seed = 1) => failureOf(call(python(module), method(), seed));
    expect((await fail("m.py")).message).toBe("m.py:3: LinAlgError: Singular matrix");
    expect((await fail("m.py", 2)).message).toBe("m.py:4: SystemExit: 3");
    expect((await fail("m.py", 3)).kind).toBe("crash");
    expect((await fail("m.py", 4)).message).toContain("a value of type object");
    expect((await call(python("m.py"), method(), 5)).value).toBe(5);
    expect((await fail("syntax.py")).message).toMatch(/^syntax.py:2: SyntaxError/);
    expect((await fail("two.py")).message).toBe('two.py: It must define a function named "method". It defines a, b.');
  });
});
