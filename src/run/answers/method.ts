// From what a user's method returned to a fit's output.

import { cached } from "../../collections.js";
import { likelyMeant } from "../../errors.js";
import { sum } from "../../numeric/summaries.js";
import { canonical } from "../../partition/draws.js";
import type { Replicate } from "../../study/data/replicate.js";
import { labelsOf } from "../../study/fitting/built-in-output.js";
import type { Output, Predictions } from "../../study/fitting/output.js";
import { counted, isNumeral } from "../../text.js";
import { isRecord } from "../host/plain-data.js";
import { ESTIMATE_FIELDS, P_NAMES, readEstimates, readTests } from "./estimates.js";
import type { Fields } from "./fields.js";
import {
  ANY_NUMBER,
  AnswerError,
  alone,
  checkFields,
  FINITE,
  groupsFor,
  inBrief,
  type Label,
  matrixFor,
  numbersFor,
  optionalNumberIn,
  PROBABILITY,
  ROUNDING,
  recordIn,
} from "./fields.js";

const PREDICTIONS = ["survival", "risk", "logLikelihood"] as const;
const FIELDS: readonly string[] = [
  "labels",
  "probabilities",
  "estimates",
  "tests",
  ...PREDICTIONS,
  "heldOutLabels",
  "numbers",
];

/** How far from 1 a row's probabilities may add up, which allows for their being printed with few digits. */
const SUM_TOLERANCE = 0.02;

/** With fewer rows than this, every row may well be a block of its own. */
const FEW_ROWS = 6;

/** The numbers in a label that is nothing but numbers, such as a line of a matrix. */
function numbersIn(label: Label): number[] {
  const words = String(label).split(/[\s,;]+/);
  return words.every(isNumeral) ? words.map(Number) : [];
}

/** Refuses what is plainly something else, and would be scored as a partition all the same. */
function checkAreLabels(labels: Label[], isBare: boolean, field: string): void {
  const distinct = [...new Set(labels)];
  if (distinct.length < labels.length && distinct.every(Number.isInteger)) return;
  const numbers = distinct.flatMap(numbersIn);
  const example = distinct.find((label) => !numbersIn(label).every(Number.isInteger));
  if (example !== undefined && numbers.every((value) => value >= 0 && value <= 1)) {
    const advice = 'Give each row\'s group, and return probabilities in the field "probabilities".';
    throw new AnswerError(`"${field}" look like probabilities, such as ${inBrief(example)}. ${advice}`);
  }
  if (example !== undefined && distinct.length > labels.length / 2)
    throw new AnswerError(`"${field}" look like measurements, such as ${inBrief(example)}. Give each row's group.`);

  const mayBeMeant = !isBare && distinct.every((label) => typeof label === "number");
  if (distinct.length === labels.length && labels.length >= FEW_ROWS && !mayBeMeant) {
    const advice = "Leave the row names out. If every row is meant to be alone, return { labels } with numbers.";
    throw new AnswerError(`"${field}" look like row names: all differ, such as ${inBrief(labels[0])}. ${advice}`);
  }
}

/** Blocks numbered from 1 in order of first appearance, with what the method called each. */
function blocksNamed(names: Label[]): Required<Pick<Output, "labels" | "blockNames">> {
  return { labels: labelsOf(canonical(names)), blockNames: [...new Set(names)] };
}

/** A method's labels. They are bare when they are all that it returned. */
function readLabels(value: unknown, rows: number, isBare: boolean, field = "labels", noun = "row"): Label[] {
  if (Array.isArray(value) && value.length !== rows)
    throw new AnswerError(
      `It gave ${counted(value.length, "label")} for ${counted(rows, noun)}. "${field}" needs one for each.`,
    );
  if (Array.isArray(value) && Array.isArray(value[0]) && value[0].length > 1)
    throw new AnswerError(`"${field}" is a matrix. Return membership probabilities in the field "probabilities".`);
  const labels = groupsFor(field, value, rows, noun);
  checkAreLabels(labels, isBare, field);
  return labels;
}

function readProbabilities(value: unknown, rows: number): number[][] {
  const probabilities = matrixFor("probabilities", value, rows, PROBABILITY);
  const odd = probabilities.findIndex((row) => Math.abs(sum(row) - 1) > SUM_TOLERANCE);
  if (odd < 0) return probabilities;
  throw new AnswerError(
    `"probabilities" must add up to 1 in each row, but row ${odd + 1} has ${sum(probabilities[odd])}.`,
  );
}

function readSurvival(value: unknown, rows: number, times: number): number[][] {
  const survival = matrixFor("survival", value, rows, PROBABILITY, "held-out row");
  if (survival[0].length !== times)
    throw new AnswerError(`"survival" has ${counted(survival[0].length, "column")} for the ${times} heldOut.times.`);
  const changes = survival.map((curve) => curve[times - 1] - curve[0]);
  if (changes.some((change) => change > ROUNDING) && !changes.some((change) => change < -ROUNDING))
    throw new AnswerError('"survival" rises with time. Give the probability of having had no event by each time.');
  return survival;
}

function readPredictions(answer: Fields, { heldOut }: Replicate, sawOutcomes: boolean): Predictions {
  const [first] = PREDICTIONS.filter((field) => answer[field] != null);
  if (first === undefined) return {};
  if (!heldOut) throw new AnswerError(`It gave "${first}", but no rows are held out. Set "testRows" or "folds".`);
  const { survival, risk, logLikelihood } = answer;
  if (logLikelihood != null && !sawOutcomes)
    throw new AnswerError('"logLikelihood" needs the held-out times. Add heldOutOutcomes: true to the method.');
  const rows = heldOut.data.y.length;
  const perRow = (field: string, value: unknown): number[] | undefined =>
    value == null ? undefined : numbersFor(field, value, rows, FINITE, "held-out row");
  const { length: times } = heldOut.times;
  return {
    // Held-out rows without any event have no times to predict at.
    survival: survival == null || times === 0 ? undefined : readSurvival(survival, rows, times),
    risk: perRow("risk", risk),
    logLikelihood: perRow("logLikelihood", logLikelihood),
  };
}

/** Named numbers. One that is missing or not finite is null. */
function readNumbers(given: Fields): Output["numbers"] {
  const entries = Object.entries(given).map(([name, value]) => {
    const number = optionalNumberIn(`numbers.${name}`, value, ANY_NUMBER);
    return [name, Number.isFinite(number) ? number : null];
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** What a method gave beside the known fields, as in `{ labels, bic: 12.3, solver: "newton" }`. */
function looseFields(answer: Fields): { numbers: Fields; texts: Record<string, string> } {
  const loose: ReturnType<typeof looseFields> = { numbers: {}, texts: {} };
  const names = Object.keys(answer).filter((name) => !FIELDS.includes(name));
  for (const name of names) {
    const value = alone(answer[name]);
    if (typeof value === "string") loose.texts[name] = value;
    else if (typeof value !== "object" || value === null) loose.numbers[name] = value;
    else checkFields([name], FIELDS);
  }
  // A lone value that is the whole answer, and is called like a field, is a slip rather than a result.
  if (names.length === Object.keys(answer).length && !("estimate" in answer))
    checkFields(names.filter(isLikeField), FIELDS);
  return loose;
}

/** Finding what a name was meant to be is slow, and a method gives the same names every time. */
const likeField = new Map<string, boolean>();

function isLikeField(name: string): boolean {
  return cached(likeField, name, () => !P_NAMES.includes(name) && likelyMeant(name, FIELDS) !== undefined);
}

/** `{ estimate, se }` without a name is the estimate of the generator's one estimand, or else is called "estimate". */
function looseEstimate(numbers: Fields, { estimands = [] }: Replicate): object | undefined {
  if (!("estimate" in numbers)) return undefined;
  const fields = ESTIMATE_FIELDS.filter((field) => field !== "p" && field in numbers);
  const name = estimands.length === 1 ? estimands[0].name : "estimate";
  return { [name]: Object.fromEntries(fields.map((field) => [field, numbers[field]])) };
}

function readHeldOutLabels(value: unknown, { heldOut }: Replicate): Output["heldOutLabels"] {
  if (value == null) return undefined;
  if (!heldOut) throw new AnswerError('It gave "heldOutLabels", but no rows are held out. Set "testRows" or "folds".');
  return readLabels(value, heldOut.data.y.length, false, "heldOutLabels", "held-out row");
}

/** Checks a method's answer. Throws AnswerError, and adds to `warnings` what does not spoil the fit. */
export function readMethodAnswer(
  value: unknown,
  sample: Replicate,
  sawOutcomes: boolean,
  warnings: Set<string>,
): Output {
  const rows = sample.data.y.length;
  const single = rows > 1 ? alone(value) : value;
  if (typeof single === "number" || typeof single === "boolean") return { numbers: readNumbers({ value: single }) };
  if (Array.isArray(value)) return blocksNamed(readLabels(value, rows, true));
  if (!isRecord(value))
    throw new AnswerError(`It must return an array of labels, or an object with "labels", but gave ${inBrief(value)}.`);

  const loose = looseFields(value);
  const named = recordIn("numbers", value.numbers, "by name, as { bic: 12.3 }");
  const twice = Object.keys(named).find((name) => Object.hasOwn(loose.numbers, name));
  if (twice && !Object.is(named[twice], loose.numbers[twice]))
    throw new AnswerError(`It gave "${twice}" both in "numbers" and beside it.`);
  const numbers = readNumbers({ ...loose.numbers, ...named });

  const probabilities = value.probabilities == null ? undefined : readProbabilities(value.probabilities, rows);
  const mostProbable = probabilities?.map((row) => row.indexOf(Math.max(...row)) + 1);
  const names = value.labels == null ? mostProbable : readLabels(value.labels, rows, false);
  const blocks = names && blocksNamed(names);

  const tests = readTests(value.tests);
  const given = value.estimates ?? looseEstimate(loose.numbers, sample);
  const estimates = given == null ? undefined : readEstimates(given, blocks?.blockNames, tests, warnings);
  const looseP = P_NAMES.find((name) => Object.hasOwn(loose.numbers, name));
  if (looseP && tests.size === 0 && PROBABILITY.allows(numbers?.[looseP] ?? 0))
    tests.set("p", numbers?.[looseP] ?? null);

  const output: Output = {
    labels: blocks?.labels,
    blockNames: blocks?.blockNames,
    probabilities,
    estimates,
    tests: tests.size > 0 ? Object.fromEntries(tests) : undefined,
    heldOutLabels: readHeldOutLabels(value.heldOutLabels, sample),
    numbers,
    ...readPredictions(value, sample, sawOutcomes),
  };
  if (value.survival == null && Object.values(output).every((part) => part === undefined))
    throw new AnswerError(`It gave nothing to score. Return some of: ${FIELDS.join(", ")}.`);
  if (Object.keys(loose.texts).length > 0) output.texts = loose.texts;
  return output;
}
