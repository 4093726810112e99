import { canonical } from "../../partition/draws.js";
import { labelsOf } from "../../study/fitting/built-in-output.js";
import type { Output } from "../../study/fitting/output.js";
import { counted, isNumeral } from "../../text.js";
import { AnswerError, groupsFor, inBrief } from "./fields.js";

type Label = number | string;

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
export function blocksNamed(names: Label[]): Required<Pick<Output, "labels" | "blockNames">> {
  return { labels: labelsOf(canonical(names)), blockNames: [...new Set(names)] };
}

/** A method's labels. They are bare when they are all that it returned. */
export function readLabels(value: unknown, rows: number, isBare: boolean, field = "labels", noun = "row"): Label[] {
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
