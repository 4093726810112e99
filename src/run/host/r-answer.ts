// What an R function returned, as the plain data that its author meant.
import { factorOf } from "../../study/data/columns.js";
import { isNumeral } from "../../text.js";
import type { Call } from "./call.js";
import { FLAT_TABLE, notPlain, recordOf } from "./plain-data.js";
import type { Reply } from "./protocol.js";
import type { RValue } from "./r-format.js";

/**
 * In the answer's fields of these names, the names of a vector or of a table's rows are kept. Elsewhere they are dropped,
 * because R puts row names on labels and predictions unasked.
 */
const NAMED_FIELDS = ["numbers", "estimates", "estimands", "tests"];
/** In these fields a data frame stands for a matrix, and in the next ones a matrix with column names for a data frame. */
const MATRIX_FIELDS = ["probabilities", "survival"];
const TABLE_FIELDS = ["covariates", "table"];

function textsOf(value?: RValue): string[] | undefined {
  return value?.type === "character" ? value.items.map((item) => item ?? "NA") : undefined;
}

const inherits = ({ attributes }: RValue, name: string): boolean => textsOf(attributes?.class)?.includes(name) === true;

const extentsOf = ({ attributes }: RValue) => attributes?.dim?.items as number[] | undefined;

const dimensionNames = ({ attributes }: RValue, dimension: number): string[] | undefined =>
  attributes?.dimnames?.type === "list" ? textsOf(attributes.dimnames.items[dimension]) : undefined;

/** The names of a vector's items. `table` and `tapply` keep them as those of their one dimension. */
function namesOf(value: RValue): string[] | undefined {
  return extentsOf(value)?.length === 1 ? dimensionNames(value, 0) : textsOf(value.attributes?.names);
}

/** The items of a vector. Those of a factor are its labels. */
function elementsOf(value: RValue): unknown[] {
  if (value.type === "other" || value.type === "symbol")
    throw notPlain(`it holds a value of class ${value.type === "other" ? value.items[0] : "name"}`);
  if (value.type !== "integer" || !inherits(value, "factor")) return value.items;
  const levels = textsOf(value.attributes?.levels) ?? [];
  const labels = value.items.map((code) => (code === null ? null : levels[code - 1]));
  return factorOf(labels, { levels, ordered: inherits(value, "ordered") });
}

/** A matrix as an array of its rows, and likewise with more dimensions. R has filled it with the first varying fastest. */
function rowsOf(elements: unknown[], [rows, ...others]: number[]): unknown[] {
  if (others.length === 0) return elements;
  const width = elements.length / rows;
  return Array.from({ length: rows }, (_, i) =>
    rowsOf(
      Array.from({ length: width }, (_, j) => elements[i + j * rows]),
      others,
    ),
  );
}

interface RTable {
  names: string[];
  columns: unknown[][];
  rowNames?: string[];
}

/** A data frame, or a matrix whose columns have names. */
function tableOf(value: RValue): RTable | undefined {
  if (value.type === "list" && inherits(value, "data.frame")) {
    const columns = value.items.map((column) =>
      column.type === "list"
        ? column.items.map((item) => fromR(item))
        : rowsOf(elementsOf(column), extentsOf(column) ?? [0]),
    );
    return { names: namesOf(value) ?? [], columns, rowNames: textsOf(value.attributes?.["row.names"]) };
  }
  const [extents, names] = [extentsOf(value), dimensionNames(value, 1)];
  if (extents?.length !== 2 || !names || value.type === "list") return undefined;
  const elements = elementsOf(value);
  const columns = names.map((_, j) => elements.slice(j * extents[0], (j + 1) * extents[0]));
  return { names, columns, rowNames: dimensionNames(value, 0) };
}

const rowsOfTable = ({ columns }: RTable): unknown[][] =>
  (columns[0] ?? []).map((_, i) => columns.map((column) => column[i]));

/** A record for each row: under the row's name, or in an array if the rows are only numbered. */
function recordsOf(table: RTable, field?: string): unknown {
  const records = rowsOfTable(table).map((row) => recordOf(table.names, row));
  return table.rowNames ? recordOf(table.rowNames, records, field) : records;
}

/** What `t.test` and its kin return: its statistic and its p-value. */
function testOf(value: RValue & { type: "list" }): object {
  const names = namesOf(value) ?? [];
  const kept = ["statistic", "p.value"].filter((name) => names.includes(name));
  return recordOf(
    kept,
    kept.map((name) => fromR(value.items[names.indexOf(name)])),
  );
}

/** `named` says whether names are kept. A lone number inside a list, such as coef(fit)[1], loses its name all the same. */
function fromR(value: RValue, named = false, field?: string): unknown {
  if (value.type === "NULL") return null;
  const table = (named || value.type === "list") && value.attributes && tableOf(value);
  if (table) return named ? recordsOf(table, field) : recordOf(table.names, table.columns, field);

  const names = namesOf(value);
  if (value.type === "list") {
    if (inherits(value, "htest")) return testOf(value);
    const items = value.items.map((item) => fromR(item, named && (item.type === "list" || item.items.length > 1)));
    return names ? recordOf(names, items, field) : items;
  }
  const elements = elementsOf(value);
  const extents = extentsOf(value);
  if (named && names) return recordOf(names, elements, field);
  if (extents) return rowsOf(elements, extents);
  return elements.length === 1 && !inherits(value, "AsIs") ? elements[0] : elements;
}

function fieldOf(field: string, value: RValue): unknown {
  const named = NAMED_FIELDS.includes(field);
  if ((named || TABLE_FIELDS.includes(field)) && value.items.length === 0) return {};
  const table = !named && value.attributes && tableOf(value);
  if (table && MATRIX_FIELDS.includes(field)) return rowsOfTable(table);
  if (table && TABLE_FIELDS.includes(field)) return recordOf(table.names, table.columns, field);
  return fromR(value, named, field);
}

/** Whether a method's vector is c(p = 0.03, z = 2.1), rather than labels that have their rows' names. */
function isNamedNumbers(value: RValue, rows: number): boolean {
  const names = namesOf(value);
  if (!names || names.some(isNumeral) || names.length === rows) return false;
  return names.length <= rows / 2 || (value.type === "double" && !value.items.every(Number.isInteger));
}

/** A function's whole answer. */
function answerFromR(value: RValue, call: Call): unknown {
  const table = call.role === "generator" && tableOf(value);
  if (table) return { [FLAT_TABLE]: recordOf(table.names, table.columns) };
  if (value.type !== "list")
    return fromR(value, call.role === "method" && isNamedNumbers(value, call.data.time.length));

  const names = namesOf(value);
  if (!names || inherits(value, "data.frame") || inherits(value, "htest")) return fromR(value);
  // As when a field is set to NULL, list(labels = NULL) has no labels.
  const given = [...names.keys()].filter((i) => value.items[i].type !== "NULL");
  return recordOf(
    given.map((i) => names[i]),
    given.map((i) => fieldOf(names[i], value.items[i])),
  );
}

/** The reply to a call, from the list that the R host made of it. */
export function replyFromR(reply: RValue, call: Call): Reply {
  const names = namesOf(reply) ?? [];
  const parts = (reply.items as RValue[]).map((part, i) =>
    names[i] === "value" ? answerFromR(part, call) : fromR(part),
  );
  return recordOf(names, parts);
}
