import { groupBy, naturalOrder, tally } from "../../collections.js";
import { InputError } from "../../errors.js";
import { counted, withCommas } from "../../text.js";
import { type ColumnValue, columnValues, listedValues, matchCells } from "../cells/column-values.js";
import { quote, shortList, spell } from "../phrases.js";
import type { Row, TableReading } from "../reading.js";
import type { HolderOf } from "./merging.js";

/** The rows that meet every condition of `where`. */
export function selectRows(reading: TableReading, holderOf: HolderOf = (row) => row): Row[] {
  const { table, options, notes } = reading;
  // Values that are given apart for one column are alternatives.
  const conditions = groupBy(columnValues("where", reading), ({ column, negated }) => `${column} ${negated}`);
  if (conditions.size === 0) return table.rows;

  const tests = [...conditions.values()].map((condition) => testOf(condition, holderOf, reading));
  const rows = table.rows.filter((row) => tests.every((test) => test.passes(row)));
  const wording = tests.map((test) => test.wording).join(" and ");
  if (rows.length === 0) throw new InputError(`There is no row in which ${wording}. Check ${spell(options, "where")}.`);
  notes.push(`Kept the ${withCommas(rows.length)} of ${counted(table.rows.length, "row")} in which ${wording}.`);
  // The values that were left out show a misspelt one, which would otherwise go unseen.
  for (const { column, passes } of tests) {
    const others = [
      ...tally(table.rows.filter((row) => !passes(row)).map((row) => holderOf(row, column).cells[column])),
    ];
    const each = others.map(([cell, times]) => `${cell ? quote(cell) : "a blank"} (${counted(times, "row")})`);
    if (each.length > 0) notes.push(`In column ${quote(table.header[column])}, that leaves out ${shortList(each)}.`);
  }
  return rows;
}

/** The test that a column has one of these values, or none of them. */
function testOf(values: ColumnValue[], holderOf: HolderOf, { table, options, lacks }: TableReading) {
  const [{ column = 0, negated }] = values;
  const name = quote(table.header[column]);
  const cells = [...new Set(table.rows.map((row) => row.cells[column]))];
  const listed = values.flatMap(({ value }) => listedValues(value, cells));
  const matched = new Set<string>();
  for (const value of listed.filter(Boolean)) {
    const named = matchCells(value, cells);
    if (named.length === 0) {
      const held = shortList(cells.filter(Boolean).sort(naturalOrder).map(quote)) || "no value";
      throw new InputError(
        `Column ${name} never holds ${quote(value)} (${spell(options, "where")}). It holds ${held}.`,
      );
    }
    for (const cell of named) matched.add(cell);
  }

  // An empty value stands for any missing one.
  const wantsMissing = listed.includes("");
  const matches = (row: Row) => matched.has(row.cells[column]) || (wantsMissing && lacks(row, column));
  const shown = listed.map((value) => (value ? quote(value) : "missing")).join(" or ");
  return {
    column,
    wording: `${name} is ${negated ? "not " : ""}${shown}`,
    passes: (row: Row) => negated !== matches(holderOf(row, column)),
  };
}
