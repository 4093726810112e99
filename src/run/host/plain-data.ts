// What the answers of every language have in common, on their way to plain data.

export const notPlain = (reason: string): Error => new Error(`What it returned is not plain data: ${reason}.`);

/** The one field of a generator's answer when that was a single table, with a column for the times and for all else. */
export const FLAT_TABLE = "flat table";

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/**
 * An object with these names and values, which are those of `field`. R and pandas allow a name twice: estimates then
 * become a list in which each has its name, and anything else is refused, since one of the two would be lost.
 */
export function recordOf(names: readonly string[], values: readonly unknown[], field?: string): object {
  const record: Record<string, unknown> = {};
  for (let i = 0; i < names.length; i++) {
    if (names[i] === "__proto__") throw new Error('What it returned has a value named "__proto__".');
    if (!Object.hasOwn(record, names[i])) record[names[i]] = values[i];
    else if (field === "estimates")
      return values.map((value, j) => ({ name: names[j], ...(isRecord(value) ? value : { estimate: value }) }));
    else {
      const place = field === undefined ? "What it returned" : `"${field}"`;
      throw new Error(`${place} has ${names[i] === "" ? "values without a name" : `"${names[i]}" twice`}.`);
    }
  }
  return record;
}
