// The settings under a study's `data`: what decides a cell's data sets, and which of their rows are held out.
import { z } from "zod";
import { censoringAxes, censoringLaws } from "../survival/censoring.js";
import { MOST_ROWS } from "../survival/dataset.js";
import { DIRECTIONS } from "../survival/resolution.js";
import { type Levels, nameSchema, sharing } from "./setting.js";

const withGenerator = { when: ({ dataset }: Levels) => dataset == null, words: () => "a generator" };

/** A length of time, in the generator's unit. */
const duration = z.number().min(0).max(1e100);

/** Whether a cell has held-out rows. */
export const holdsOut = ({ testRows, folds }: Levels): boolean => testRows != null || folds != null;

const shared = { decides: "data", default: null } as const;

export const dataSettings = sharing(shared, {
  generator: { schema: nameSchema, help: "A name under `generators`." },
  dataset: { schema: nameSchema, help: "A name under `datasets`." },
  n: { schema: z.int().min(3).max(MOST_ROWS), help: "Rows in each data set." },
  censoring: {
    schema: z.number().min(0).max(0.99),
    help: "The expected censored share.",
    default: 0,
    applies: withGenerator,
  },
  censoringLaw: {
    schema: z.enum(censoringLaws),
    help: "The law of the censoring times, which is scaled to give the censored share. It is exponential unless given.",
    applies: withGenerator,
  },
  censoringAxis: {
    schema: z.enum(censoringAxes),
    help: "The axis on which censoring is exponential.",
    default: "log-time",
    applies: {
      when: ({ dataset, censoringLaw }) => dataset == null && (censoringLaw ?? "exponential") === "exponential",
      words: () => "a generator and exponential censoring",
    },
  },
  followUp: {
    schema: z.number().positive().max(1e100),
    help: "The time at which the study closes, and censors every row that is left.",
    applies: withGenerator,
  },
  accrual: {
    schema: duration,
    help: "Rows enter uniformly over this much time, and so are followed for up to this much less than `followUp`.",
    applies: { when: ({ followUp }) => followUp != null, words: () => '"followUp"' },
  },
  rounding: {
    schema: duration,
    help: "The unit to which times are rounded. They are then recorded as if exact. 0 leaves them as they are.",
    applies: withGenerator,
  },
  rounded: {
    schema: z.enum(DIRECTIONS),
    help: "Which way times are rounded: to the nearest unless given. A built-in fit with a `resolution` reads them so.",
    applies: { when: ({ rounding }) => Boolean(rounding), words: () => '"rounding"' },
  },
  visits: {
    schema: duration,
    help: "The time between visits. An event is then known only to lie between two of them. 0 leaves times exact.",
    applies: withGenerator,
  },
  visitJitter: {
    schema: z.number().min(0).max(0.5),
    help: "How early or late a visit can be, as a share of the time between visits.",
    applies: { when: ({ visits }) => Boolean(visits), words: () => '"visits"' },
  },
  resample: {
    schema: z.enum(["with-replacement", "without-replacement"]),
    help: "How `n` rows are drawn from a dataset; with replacement unless it is given.",
    applies: { when: ({ dataset, n }) => dataset != null && n != null, words: () => "a dataset and n" },
  },
  testRows: {
    schema: z.int().min(3).max(MOST_ROWS),
    help: "Further rows from the generator, which are held out to be predicted.",
    applies: withGenerator,
  },
  folds: {
    schema: z.int().min(2).max(1000),
    help: "Splits a dataset into so many folds, at random or by its `fold` column. Each replicate holds out the next one, to be predicted.",
    applies: { when: ({ dataset }) => dataset != null, words: () => "a dataset" },
  },
});
