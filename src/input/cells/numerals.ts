import { isNumeral } from "../../text.js";

/** A decimal mark. */
export type Mark = "." | ",";

const GROUPED = {
  ".": /^[+-]?[1-9](\d{0,2}([, '’])\d{3}(\2\d{3})*|\d?(,\d\d)+,\d{3})(\.\d*)?$/,
  ",": /^[+-]?[1-9]\d{0,2}([. '’])\d{3}(\1\d{3})*(,\d*)?$/,
};

/** A cell's number in plain form, or undefined if it is not a number with that decimal mark. */
export function plainNumber(cell: string, mark: Mark): string | undefined {
  if (mark === "." && isNumeral(cell)) return cell;
  const text = cell.replace(/[−–‐‑]/g, "-").replace(/[\s\uFF01-\uFF5E]/g, (wide) => wide.normalize("NFKC"));
  const thousands = mark === "." ? /[, '’]/g : /[. '’]/g;
  const digits = GROUPED[mark].test(text) ? text.replace(thousands, "") : text;
  if (mark === "," && digits.includes(".")) return undefined;
  const plain = digits.replace(mark, ".");
  return isNumeral(plain) ? plain : undefined;
}

/** Whether a cell is a number with either decimal mark. */
export function isNumber(cell: string): boolean {
  return plainNumber(cell, ".") !== undefined || plainNumber(cell, ",") !== undefined;
}

/** The decimal mark that a number proves: "," for 1,5 and for 1.234.567, but none for 12 or 1,234. */
export function provenMark(cell: string): Mark | undefined {
  if (!/[.,]/.test(cell)) return undefined;
  const point = plainNumber(cell, ".") !== undefined;
  const comma = plainNumber(cell, ",") !== undefined;
  if (point === comma) return undefined;
  return point ? "." : ",";
}
