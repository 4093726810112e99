/** A table's cell. Null is shown as a dash and written to CSV as an empty field. */
export type Value = string | number | boolean | null;

/** Rows of values under named columns, for a page, a terminal or a file. */
export interface Table {
  columns: string[];
  rows: Value[][];
}

/** A table of some records, which all have the first one's fields. No field is named by a whole number. */
export function fromRecords(records: Record<string, Value>[]): Table {
  return { columns: Object.keys(records[0]), rows: records.map(Object.values) };
}
