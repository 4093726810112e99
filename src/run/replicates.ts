// Gives tasks their data. They are made once for all the cells that share them, and so is a user's generator called.

import { cached } from "../collections.js";
import { InputError } from "../errors.js";
import { asCensored, lengthOf } from "../study/data/columns.js";
import type { Replicate } from "../study/data/replicate.js";
import { rowsOf } from "../study/data/resampling.js";
import {
  type DataSettings,
  needsPilot,
  observe,
  PILOT_ROWS,
  pilotSeed,
  rateFromPilot,
  type Streams,
  testSetOf,
} from "../study/data/simulate.js";
import { asTestSet, dataSeed, replicateOf, streamsOf, taskOf } from "../study/fitting/task.js";
import { streamSource } from "../study/grid/cells.js";
import { type Cell, originOf, parametersOf, type Study, type UserCode } from "../study/study.js";
import { readGeneratorAnswer } from "./answers/generator.js";
import { CodeRunner } from "./code-runner.js";
import { asFailure, FitError } from "./fit-error.js";
import { Slots } from "./slots.js";

/** So many data sets are kept. Cells that share one are near each other in the grid. */
const KEPT = 32;

/** As `cached`, for a map that keeps only the values that were made last. */
function recent<Value>(values: Map<string, Value>, key: string, make: () => Value): Value {
  const value = cached(values, key, make);
  if (values.size > KEPT) values.delete(values.keys().next().value as string);
  return value;
}

type Rows = Pick<Replicate, "data" | "truth" | "further">;

/** A generator's rows, censored as the settings say. */
function observed(
  { data: complete, truth, further }: Rows,
  rate: number,
  settings: DataSettings,
  streams: Streams,
): Rows {
  const data = observe(complete, settings, rate, streams);
  return { data, truth, further: further && asCensored(further, data.event) };
}

/** A draw's rows to fit, and its test rows, which are this share of all. */
function split(drawn: Replicate, share: number, streams: Streams): [fitted: Rows, test: Rows] {
  const { data, further } = drawn;
  const count = data.y.length;
  if ((lengthOf(further?.table) ?? count) !== count)
    throw new InputError('"table" has another number of rows than "time", so "testRows" cannot split it.');
  const testRows = Math.round(count * share);
  if (testRows === 0 || testRows === count) throw new InputError(`"testRows" cannot split as few rows as ${count}.`);
  const places = streams("test rows").permutation(count);
  const part = (isTest: boolean): Rows => {
    const rows = [...places.keys()].filter((row) => places[row] < testRows === isTest);
    return rowsOf(drawn, rows);
  };
  return [part(false), part(true)];
}

export class ReplicateSource {
  private readonly samples = new Map<string, Promise<Replicate>>();
  private readonly draws = new Map<string, Promise<Replicate>>();
  private readonly rates = new Map<string, Promise<number>>();

  constructor(
    private readonly study: Study,
    private readonly runner: CodeRunner,
  ) {}

  /** The user's generator of a cell, if it has one. */
  generatorOf({ settings: { generator } }: Cell): UserCode | undefined {
    return generator === null ? undefined : this.study.userGenerators.get(generator);
  }

  /** A replicate's data. A generator's failure is a FitError of the kind "data". */
  sampleOf(cell: Cell, replicate: number): Promise<Replicate> {
    // Two declared generators that differ only in their covariates' names have one data key.
    const key = `${cell.dataKey} ${cell.settings.generator} ${cell.settings.dataset} ${replicate}`;
    return recent(this.samples, key, async () => {
      const code = this.generatorOf(cell);
      if (!code) return replicateOf(taskOf(this.study, [cell], replicate));
      try {
        return await this.generated(code, cell, replicate);
      } catch (error) {
        if (error instanceof FitError) throw new FitError("data", error.message, error.gist);
        if (error instanceof InputError)
          throw new FitError("data", `In ${code.title} (${originOf(code)}): ${error.message}`);
        throw error;
      }
    });
  }

  /** A draw, split into fitted and held-out rows, and censored as the cell says. */
  private async generated(code: UserCode, cell: Cell, replicate: number): Promise<Replicate> {
    const { settings } = cell;
    const testRows = settings.testRows ?? 0;
    const n = (settings.n ?? 0) + testRows;
    const rate = needsPilot(settings) ? await this.rateOf(code, cell) : 0;
    const drawn = await this.draw(code, cell, n, dataSeed(cell, replicate, "data"));
    const streams = streamsOf(cell, replicate);
    const { stratumNames, estimands, hash } = drawn;
    if (testRows === 0) return { stratumNames, estimands, hash, ...observed(drawn, rate, settings, streams) };

    // One call gives both sets, so that they come from one population even if the generator draws its own parameters.
    const [fitted, test] = split(drawn, testRows / n, streams);
    const heldOut = asTestSet(observed(test, rate, ...testSetOf(settings, streams)));
    return { stratumNames, estimands, hash, heldOut, ...observed(fitted, rate, settings, streams) };
  }

  /** The rate at which the study censors a cell's rows, from a large sample of the generator's. */
  private rateOf(code: UserCode, cell: Cell): Promise<number> {
    const solve = async (): Promise<number> => {
      const pilot = await this.draw(code, cell, PILOT_ROWS, pilotSeed(streamSource(cell.identity))).catch((error) => {
        const { message, gist } = asFailure(error);
        throw new FitError("data", `${message}\nIt was asked for ${PILOT_ROWS} rows, to solve for "censoring".`, gist);
      });
      const { rate, warnings } = rateFromPilot(pilot.data, cell.settings);
      for (const warning of warnings) this.runner.listener.onWarning?.(code, warning);
      return rate;
    };
    return cached(this.rates, cell.dataKey, solve);
  }

  private draw(code: UserCode, { identity, settings }: Cell, n: number, seed: string): Promise<Replicate> {
    return recent(this.draws, `${identity.source} ${n} ${seed}`, () => {
      const call = { role: "generator", n, parameters: parametersOf(this.study, "data", settings) } as const;
      const warn = (warning: string): void => this.runner.listener.onWarning?.(code, warning);
      return this.runner.call(code, call, seed, ({ value }) => readGeneratorAnswer(value, warn));
    });
  }
}

/**
 * One replicate's data in each of some cells, made again from the seeds, or why it could not be. It runs their
 * generators if those are the user's code.
 */
export async function drawReplicates(
  study: Study,
  cells: Cell[],
  replicate: number,
): Promise<(Replicate | FitError)[]> {
  const runner = new CodeRunner(new Slots(1), { seconds: study.timeLimit });
  const replicates = new ReplicateSource(study, runner);
  const drawn: (Replicate | FitError)[] = [];
  try {
    for (const cell of cells) drawn.push(await replicates.sampleOf(cell, replicate).catch(asFailure));
    return drawn;
  } finally {
    await runner.close();
  }
}
