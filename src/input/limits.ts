import { getHeapStatistics } from "node:v8";
import { InputError } from "../errors.js";
import { MOST_ROWS } from "../survival/dataset.js";
import { withCommas } from "../text.js";

/** The most that is read. A megabyte is 10⁶ bytes. */
export const LIMITS = {
  rows: MOST_ROWS,
  lines: 2_000_000,
  columns: 20_000,
  cells: 25_000_000,
  cellCharacters: 1_000_000,
  covariates: 100,
  megabytes: 200,
  unpackedMegabytes: 400,
} as const;

type Limit = Exclude<keyof typeof LIMITS, "cellCharacters">;

/** About how many bytes of memory reading takes for each cell, and for each character of the file. */
const BYTES = { cell: 100, character: 3 };

const WORDING: Record<Limit, [unit: string, remedy: string]> = {
  rows: ["rows", "Fit a random sample of the rows. To predict them all, split the table into parts."],
  lines: ["lines, empty ones included", "Remove the empty ones."],
  columns: ["columns", "Keep only the columns that the fit needs."],
  cells: ["cells", "Keep only the columns that the fit needs, and clear any stray cells far from the table."],
  covariates: ["covariates after dummy-coding", "Choose fewer covariates, or merge levels."],
  megabytes: ["MB", "Keep only the columns that the fit needs."],
  unpackedMegabytes: ["MB once unpacked", "Save the table as CSV, with only the columns that the fit needs."],
};

/** The refusal for data that pass a limit. */
export function limitError(limit: Limit): InputError {
  const [unit, remedy] = WORDING[limit];
  return new InputError(`The data are over the limit of ${withCommas(LIMITS[limit])} ${unit}. ${remedy}`);
}

/** Refuses an amount past its limit. */
export function checkLimit(limit: Limit, amount: number): void {
  if (amount > LIMITS[limit]) throw limitError(limit);
}

/** Refuses a table that is within the limits, but would not fit in the memory that Node.js was given. */
export function checkRoom(cells: number, characters: number): void {
  const needed = Math.ceil((BYTES.cell * cells + BYTES.character * characters) / 2 ** 20);
  const given = Math.floor(getHeapStatistics().heap_size_limit / 2 ** 20);
  if (needed <= given) return;
  throw new InputError(
    `The table is too large for the ${withCommas(given)} MB of memory that Node.js has. Keep only the columns that ` +
      `the fit needs, or set NODE_OPTIONS=--max-old-space-size=${2 * needed}.`,
  );
}
