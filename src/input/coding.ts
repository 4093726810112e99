// How a table was read, as plain JSON. A fit saves it, so that new rows are read in the same way.
// Whatever is optional may be absent because an earlier release did not save it.
import { z } from "zod";
import { DIRECTIONS } from "../survival/resolution.js";
import { DATE_NUMERALS } from "./cells/date-numerals.js";
import { PARTIAL_DATES } from "./cells/dates.js";

const names = z.array(z.string());

const covariateCoding = z.discriminatedUnion("kind", [
  // `range` has the least and the greatest value that were fitted.
  z.object({ kind: z.literal("number"), column: z.string(), range: z.tuple([z.number(), z.number()]).optional() }),
  // Each of `levels` has a dummy, in this order. The reference level has none.
  z.object({ kind: z.literal("factor"), column: z.string(), reference: z.string(), levels: names }),
]);

const spanUnit = z.enum(["days", "months", "numbers"]);

const timeCoding = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("duration"), time: names }),
  z.object({
    kind: z.literal("span"),
    start: z.string(),
    end: names,
    // Null if the dates did not show their order.
    dateOrder: z.enum(["dmy", "mdy", "ymd"]).nullable(),
    closingDate: z.string().nullable(),
    unit: spanUnit.optional(),
    numeral: z.enum(DATE_NUMERALS).optional(),
    partialDates: z.enum(PARTIAL_DATES).optional(),
    latestYear: z.int().optional(),
  }),
  z.object({ kind: z.literal("interval"), lower: z.string(), upper: z.string() }),
]);

const statusCoding = z.object({
  column: z.string(),
  // The values, in lower case and with numbers in their shortest form.
  events: names,
  censored: names,
  // Whether a value in neither list means censored.
  othersCensored: z.boolean(),
  blankCensored: z.boolean(),
});

// One status column for each group. `name` is that of the factor that was made of them.
const groupCoding = z.object({ name: z.string(), columns: names });

/** Checks a coding that was read back from a file. */
export const codingSchema = z.object({
  covariates: z.array(covariateCoding),
  times: timeCoding,
  // The column of the times from which rows were at risk, if one was named.
  entry: z.string().optional(),
  // Null when the times say which rows are censored.
  status: statusCoding.nullable(),
  resolution: z.union([z.number().positive(), z.literal("none")]),
  // Absent unless the user gave it.
  rounded: z.enum(DIRECTIONS).optional(),
  // The user's own codes for a missing value. One without a column holds in every column.
  missing: z.array(z.object({ column: z.string().nullable(), value: z.string() })),
  // Null if no number showed its decimal mark, or if columns had different ones.
  decimal: z.enum([".", ","]).nullable().optional(),
  groups: groupCoding.optional(),
  // The column by which a subject's rows were pieced together, if any had to be.
  id: z.string().optional(),
});

/** The columns, levels and status values with which a table was read. Columns are named as in that table. */
export type Coding = z.output<typeof codingSchema>;
export type CovariateCoding = z.output<typeof covariateCoding>;
export type TimeCoding = z.output<typeof timeCoding>;
export type SpanUnit = z.output<typeof spanUnit>;
export type GroupCoding = z.output<typeof groupCoding>;
export type StatusCoding = z.output<typeof statusCoding>;
