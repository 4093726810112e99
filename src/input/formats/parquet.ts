import { type ColumnMetaData, type FileMetaData, parquetMetadata, parquetSchema, type SchemaElement } from "hyparquet";
import { parquetReadColumn } from "hyparquet/src/read.js";
import { compressors } from "hyparquet-compressors";
import { groupBy } from "../../collections.js";
import { InputError } from "../../errors.js";
import { checkLimit, checkRoom } from "../limits.js";
import { mentionedColumns } from "../options.js";
import { quote, shortList } from "../phrases.js";
import type { Reading, TextTable } from "../reading.js";
import { clockUnit, durationUnits, intervalDays } from "./parquet-durations.js";
import { type DecodedSize, decodedSize } from "./parquet-size.js";
import { cellText, durationText, shortestDecimal } from "./typed-cells.js";

/** The most that one column may hold for each row. One of a small table may hold as much as for `rows` of them. */
const COLUMN = { values: 16, bytes: 1000, rows: 1000 };

/** The most that is decoded of the columns that no option names. They serve only to find repeats, and for the output. */
const UNUSED: DecodedSize = { values: 5e6, bytes: 50e6 };

/** An open Parquet file. */
interface Source {
  bytes: Uint8Array<ArrayBuffer>;
  metadata: FileMetaData;
  /** Each column's parts, by its name. */
  chunks: Map<string, ColumnMetaData[]>;
  /** How many of its units a day has, for each column of durations. */
  durations: Map<string, number>;
}

function open(bytes: Uint8Array<ArrayBuffer>): Source {
  const metadata = parquetMetadata(bytes.buffer);
  const all = metadata.row_groups.flatMap(({ columns }) => columns.flatMap(({ meta_data }) => meta_data ?? []));
  const chunks = groupBy(all, ({ path_in_schema }) => path_in_schema[0]);
  return { bytes, metadata, chunks, durations: durationUnits(metadata) };
}

/** The table in a Parquet file, without the large columns that no option names. Its rows are numbered from 1. */
export async function readParquet(bytes: Buffer, { options, notes }: Reading): Promise<TextTable> {
  const source = open(new Uint8Array(bytes));
  const count = Number(source.metadata.num_rows);
  const elements = parquetSchema(source.metadata).children.map(({ element }) => element);
  const names = elements.map(({ name }) => name);
  checkLimit("rows", count);
  checkLimit("columns", names.length);
  const mentioned = new Set(mentionedColumns(options, names));
  checkLimit("cells", mentioned.size * count);

  const allowance = Math.max(count, COLUMN.rows);
  const most = { values: COLUMN.values * allowance, bytes: COLUMN.bytes * allowance };
  const spare = { ...UNUSED };
  const total = { values: 0, bytes: 0 };
  const columns = new Map<string, string[]>();
  for (const [j, element] of elements.entries()) {
    const isUsed = mentioned.has(j);
    const room = isUsed
      ? most
      : { values: Math.min(most.values, spare.values), bytes: Math.min(most.bytes, spare.bytes) };
    // An unused column that cannot be decoded does no harm.
    const column = await readColumn(source, element, room).catch((error) =>
      isUsed ? Promise.reject(error) : undefined,
    );
    if (!column && isUsed) {
      throw new InputError(
        `Column ${quote(element.name)} holds long texts or lists, which cannot be fitted. Leave it out.`,
      );
    }
    if (!column) continue;
    for (const measure of ["values", "bytes"] as const) {
      total[measure] += column.size[measure];
      if (!isUsed) spare[measure] -= column.size[measure];
    }
    checkLimit("unpackedMegabytes", total.bytes / 1e6);
    checkRoom(total.values, total.bytes);
    columns.set(element.name, column.cells);
    if (isUsed && isDuration(source, element)) notes.push(`The durations in ${quote(element.name)} were read as days.`);
  }

  const skipped = names.filter((name) => !columns.has(name));
  if (skipped.length > 0)
    notes.push(`Skipped ${shortList(skipped.map(quote))}, as unused and too large or of a rare type.`);
  const all = [...columns.values()];
  const rows = Array.from({ length: count }, (_, i) => ({ line: i + 1, cells: all.map((cells) => cells[i] ?? "") }));
  return { header: [...columns.keys()], rows };
}

/** A column as text, unless it needs more than this room. Its pages are measured before any is decoded. */
async function readColumn(source: Source, element: SchemaElement, room: DecodedSize) {
  const { bytes, metadata, chunks } = source;
  const size = decodedSize(chunks.get(element.name) ?? [], bytes, metadata, room);
  if (size.values > room.values || size.bytes > room.bytes) return undefined;

  // The library refuses an interval, but hands over its bytes once the type is hidden.
  const schema = metadata.schema.map((part) =>
    part === element && part.converted_type === "INTERVAL" ? { ...part, converted_type: undefined } : part,
  );
  const columns = [element.name];
  const values = await parquetReadColumn({
    file: bytes.buffer,
    metadata: { ...metadata, schema },
    columns,
    compressors,
  });

  // A dictionary holds a text once, however many rows repeat it, so only now is the whole length known.
  const textOf = converterOf(source, element);
  const cells: string[] = [];
  let characters = 0;
  for (const value of values) {
    characters += lengthOf(value);
    if (characters > room.bytes) return undefined;
    cells.push(value == null ? "" : textOf(value));
  }
  return { cells, size: { values: size.values, bytes: Math.max(size.bytes, characters) } };
}

/** The characters of all the texts in a value, which may be a list or a record. */
function lengthOf(value: unknown): number {
  if (typeof value === "string" || value instanceof Uint8Array) return value.length;
  if (typeof value !== "object" || value === null) return 0;
  return Object.values(value).reduce((sum: number, part) => sum + lengthOf(part), 0);
}

function isDuration({ durations }: Source, { name, converted_type }: SchemaElement): boolean {
  return durations.has(name) || converted_type === "INTERVAL";
}

function converterOf({ durations }: Source, element: SchemaElement): (value: unknown) => string {
  const perDay = durations.get(element.name);
  const perMillisecond = clockUnit(element);
  // fastparquet writes pandas' missing duration as the least 64-bit number.
  if (perDay) return (value) => (value === -(2n ** 63n) ? "" : String(Number(value) / perDay));
  if (perMillisecond) return (value) => durationText(Number(value) / perMillisecond);
  if (element.converted_type === "INTERVAL") return (value) => String(intervalDays(value as Uint8Array));
  if (element.type === "FLOAT") return (value) => shortestDecimal(Number(value), 24);
  return element.logical_type?.type === "FLOAT16" ? (value) => shortestDecimal(Number(value), 11) : cellText;
}
