// From what a user's generator returned to a data set, before the study censors it.

import { createHash, hash } from "node:crypto";
import { likelyMeant } from "../../errors.js";
import { log } from "../../numeric/elementary.js";
import type { Columns, FurtherColumns } from "../../study/data/columns.js";
import type { Estimand, Replicate } from "../../study/data/replicate.js";
import { areNumbered, truthOf } from "../../study/data/replicate.js";
import type { Dataset } from "../../survival/dataset.js";
import { enteringAt, type Times, timesBetween } from "../../survival/observation.js";
import { FLAT_TABLE, isRecord } from "../host/plain-data.js";
import { columnsOfRecords, readColumn, readCovariates, readTable } from "./columns.js";
import type { Fields } from "./fields.js";
import {
  AnswerError,
  alone,
  checkFields,
  groupsFor,
  inBrief,
  isAbsent,
  type Label,
  NOT_NEGATIVE,
  numberIn,
  numbersFor,
  POSITIVE,
  type Rule,
  recordIn,
} from "./fields.js";

const ROW_FIELDS = ["time", "event", "lower", "upper", "stratum"];
const FIELDS = [...ROW_FIELDS, "entry", "covariates", "table", "estimands"];

/** Other names for `event`, and names that may have been meant for `stratum`. */
const EVENT_NAME = /^(status|delta)$/i;
const STRATUM_NAME = /^(strata|cluster|class|truth)$/i;

const STATUS: Rule = {
  words: "0 for a censored row, and 1 for an event or the number of its cause",
  allows: (value) => Number.isInteger(value) && value >= 0,
};

/** Whether a column could be the rows' entry times. */
function hasEntries({ entry, time, lower }: Fields): boolean {
  const ends = lower ?? time;
  return (
    Array.isArray(entry) && Array.isArray(ends) && entry.every((start, i) => precedes(start, ends[i], lower != null))
  );
}

/** An interval may start at its row's entry, and a single time may not. */
const precedes = (entry: number, time: number, isInterval: boolean): boolean =>
  entry >= 0 && (isInterval ? entry <= time : entry < time);

/** The fields of an answer that is one table. Every column but the outcome and the stratum is a covariate. */
function fieldsOfTable(table: Fields): Fields {
  const { covariates: matrix, ...columns } = table;
  const part = (isField: boolean) => Object.entries(columns).filter(([name]) => ROW_FIELDS.includes(name) === isField);
  const covariates = Object.fromEntries(part(false));
  return {
    ...Object.fromEntries(part(true)),
    // A column of that name may also be a date of recruitment.
    entry: hasEntries(table) ? table.entry : undefined,
    covariates: Object.keys(covariates).length > 0 ? covariates : matrix,
  };
}

/** An answer's fields, whichever way it gave them. */
function fieldsOf(value: unknown): Fields {
  if (Array.isArray(value) && value.length > 0 && value.every(isRecord)) return fieldsOfTable(columnsOfRecords(value));
  if (!isRecord(value))
    throw new AnswerError(`It must return { time, event, covariates, stratum }, but gave ${inBrief(value)}.`);
  const table = value[FLAT_TABLE];
  return isRecord(table) ? fieldsOfTable(table) : value;
}

/** Moves a status from among the covariates, where a method would be fitted to its own outcome, to the fields. */
function withStatusAsField(answer: Fields): Fields {
  if (answer.event != null || !isRecord(answer.covariates)) return answer;
  const name = Object.keys(answer.covariates).find((covariate) => EVENT_NAME.test(covariate));
  if (name === undefined) return answer;
  const { [name]: status, ...covariates } = answer.covariates;
  return { ...answer, covariates, [name]: status };
}

/** The columns that stand beside the known fields. One that is called like an absent field is a slip, and is refused. */
function looseColumns(answer: Fields, rows: number): Columns {
  const columns: Columns = {};
  for (const [name, value] of Object.entries(answer)) {
    if (FIELDS.includes(name) || value == null) continue;
    const absent = FIELDS.filter((field) => answer[field] == null);
    const isSlip = !EVENT_NAME.test(name) && !STRATUM_NAME.test(name) && likelyMeant(name, absent) !== undefined;
    if (isSlip || (rows > 1 && !Array.isArray(value))) checkFields([name], FIELDS);
    columns[name] = readColumn(name, value, rows);
  }
  return columns;
}

function readIntervals({ lower, upper }: Fields, rows: number): Times {
  const starts = numbersFor("lower", lower, rows, NOT_NEGATIVE);
  // As in R's interval2, a missing upper end marks a right-censored row.
  const given = [upper].flat().map((end) => (isAbsent(end) ? Infinity : end));
  const ends = numbersFor("upper", given, rows, POSITIVE);
  const odd = starts.findIndex((start, i) => start > ends[i] || (start === 0 && ends[i] === Infinity));
  if (odd < 0) return timesBetween(starts, ends);
  throw new AnswerError(
    `"lower" and "upper" are ${starts[odd]} and ${ends[odd]} in row ${odd + 1}, which bound no time.`,
  );
}

function readTimes(answer: Fields, rows: number, status?: number[]): Times {
  if (answer.lower != null) return readIntervals(answer, rows);
  const time = numbersFor("time", answer.time, rows, POSITIVE);
  const times = { y: new Float64Array(rows), event: new Uint8Array(rows) };
  for (let i = 0; i < rows; i++) {
    times.y[i] = log(time[i]);
    // An infinite time is an event that never comes, which the study's own censoring has to cut short.
    times.event[i] = status?.[i] === 0 && time[i] < Infinity ? 0 : 1;
  }
  return times;
}

function readEntry({ entry, time, lower }: Fields, rows: number): number[] | undefined {
  if (entry == null) return undefined;
  const starts = numbersFor("entry", entry, rows, NOT_NEGATIVE);
  const ends = [lower ?? time].flat() as number[];
  const odd = starts.findIndex((start, i) => !precedes(start, ends[i], lower != null));
  if (odd < 0) return starts;
  throw new AnswerError(
    `"entry" must be before the row's time, but is ${starts[odd]} for a time of ${ends[odd]} in row ${odd + 1}. Leave out the rows that end before they enter.`,
  );
}

/** True values by name: one number for the whole population, or a list with one for each of the strata 1, 2, …. */
function readEstimands(value: unknown, strata?: Label[]): Estimand[] {
  const estimands: Estimand[] = [];
  for (const [name, given] of Object.entries(recordIn("estimands", value, "by name, as { slope: 0.5 }"))) {
    const field = `estimands.${name}`;
    if (!Array.isArray(given) || (!Array.isArray(alone(given)) && (!strata || Array.isArray(given[0])))) {
      estimands.push({ name, value: numberIn(field, given) });
      continue;
    }
    if (!strata || !areNumbered(strata) || strata.some((stratum) => stratum > given.length))
      throw new AnswerError(
        `"${field}" has a value for each stratum, so "stratum" must run from 1 to ${given.length}.`,
      );
    for (const [j, item] of given.entries())
      estimands.push({ name, stratum: j + 1, value: numberIn(field, item, undefined, ` for stratum ${j + 1}`) });
  }
  return estimands;
}

/** A hash of drawn data. It reads seven digits, since the last ones may differ between machines. */
function hashOfDraw({ y, event, x }: Dataset, truth: ArrayLike<number> = [], further?: FurtherColumns): string {
  const parts = [y, event, x, truth];
  const numbers = new Float32Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    numbers.set(part, at);
    at += part.length;
  }
  if (!further) return hash("sha256", numbers).slice(0, 12);

  const all = createHash("sha256").update(numbers);
  const { entry = [], causes = [], covariates = {}, table = {} } = further;
  for (const column of [entry, causes, ...Object.values(covariates), ...Object.values(table)])
    all.update(typeof column[0] === "number" ? new Float32Array(column as number[]) : column.join("\n"));
  return all.digest("hex").slice(0, 12);
}

/** How many rows an answer has. That need not be the n that was asked for. */
function rowCountOf({ time, lower, upper }: Fields): number {
  if ((lower == null) !== (upper == null)) throw new AnswerError('Give both "lower" and "upper", or neither.');
  const times = lower ?? time;
  if (times == null) throw new AnswerError('It gave no "time".');
  if (Array.isArray(times) && times.length === 0) throw new AnswerError("It gave no rows.");
  return Array.isArray(times) ? times.length : 1;
}

/** Checks a generator's answer. Throws AnswerError, and tells `warn` what does not spoil the data. */
export function readGeneratorAnswer(value: unknown, warn: (warning: string) => void): Replicate {
  const answer = withStatusAsField(fieldsOf(value));
  if (answer.time == null && answer.lower == null) checkFields(Object.keys(answer), FIELDS);
  const rows = rowCountOf(answer);
  const loose = looseColumns(answer, rows);
  const entry = readEntry(answer, rows);

  const eventName = answer.event != null ? "event" : Object.keys(loose).find((name) => EVENT_NAME.test(name));
  const status = eventName === undefined ? undefined : numbersFor(eventName, answer[eventName], rows, STATUS);
  const hasCause = loose.cause?.every((cause) => typeof cause === "number") === true;
  const times = readTimes(answer, rows, status ?? (hasCause ? (loose.cause as number[]) : undefined));
  const { x, names, columns } = readCovariates(answer.covariates, rows, entry ? ["entry"] : []);
  const data = { x, covariates: names, ...times, ...enteringAt(entry) };

  const strata = answer.stratum == null ? undefined : groupsFor("stratum", answer.stratum, rows);
  const known = strata && truthOf(strata);
  const likeStratum = !strata && [...names, ...Object.keys(loose)].find((name) => STRATUM_NAME.test(name));
  if (likeStratum) warn(`It gave a column "${likeStratum}" and no "stratum". Call it so if it holds the true strata.`);
  if (!entry && names.includes("entry"))
    warn(
      'It gave a covariate "entry", which is not taken for delayed entry. That is a field, and is before every time.',
    );

  const causes = status?.some((code) => code > 1) ? status : undefined;
  const table = readTable(answer.table, loose);
  const statusNames = Object.keys(loose).filter((name) => name === eventName || (name === "cause" && hasCause));
  const further = (entry || causes || columns || table) && { entry, causes, covariates: columns, table, statusNames };
  const estimands = readEstimands(answer.estimands, strata);
  return { data, further, estimands, hash: hashOfDraw(data, known?.truth, further), ...known };
}
