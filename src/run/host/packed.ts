// How plain data travel to and from the JavaScript and Python hosts. A value is a letter for its type, and its contents:
//
//   0 t f   null, true and false      D  a count, and so many doubles    l  a count, and so many values
//   d       a double                  s  a count, and so many bytes      n  a count, so many names, so many values
//   F  a factor: its levels, whether they are ordered, and its values, each a value
import { factorOf } from "../../study/data/columns.js";
import { itemsOf } from "../../table/json.js";
import type { ByteReader, ByteWriter } from "./bytes.js";
import { notPlain, recordOf } from "./plain-data.js";

const [NULL, TRUE, FALSE, DOUBLE, DOUBLES, TEXT, LIST, NAMED, FACTOR] = Buffer.from("0tfdDslnF");

const isNumber = (item: unknown): boolean => typeof item === "number";

export const areNumbers = (items: readonly unknown[]): items is number[] => items.every(isNumber);

function packObject(out: ByteWriter, value: object, parents: object[]): void {
  const items = value instanceof Float64Array ? value : itemsOf(value);
  if (items) {
    const numeric = items instanceof Float64Array || areNumbers(items);
    out.byte(numeric ? DOUBLES : LIST);
    out.integer(items.length);
    if (numeric) out.doubles(items);
    else for (const item of items) pack(out, item, parents);
    return;
  }
  const entries: [unknown, unknown][] = value instanceof Map ? [...value] : Object.entries(value);
  const fields = entries.filter(([, item]) => item !== undefined);
  out.byte(NAMED);
  out.integer(fields.length);
  for (const [name] of fields) out.text(String(name));
  for (const [, item] of fields) pack(out, item, parents);
}

/** Writes plain data, in which sets, maps and typed arrays count as arrays and objects. */
export function pack(out: ByteWriter, value: unknown, parents: object[] = []): void {
  if (typeof value === "number") {
    out.byte(DOUBLE);
    out.double(value);
  } else if (typeof value === "string") {
    out.byte(TEXT);
    out.text(value);
  } else if (value == null) out.byte(NULL);
  else if (typeof value === "boolean") out.byte(value ? TRUE : FALSE);
  // As a double, a longer whole number would be confused with its neighbours.
  else if (typeof value === "bigint") pack(out, Number.isSafeInteger(Number(value)) ? Number(value) : String(value));
  else if (typeof value !== "object") throw notPlain(`it holds a ${typeof value}`);
  else if (value instanceof Date) pack(out, value.toJSON());
  else if (value instanceof Promise) throw notPlain("it holds a promise that was not awaited");
  else if (parents.includes(value)) throw notPlain("it holds itself");
  else {
    parents.push(value);
    packObject(out, value, parents);
    parents.pop();
  }
}

/** Reads one value, which is that of `field` if it has one. */
export function unpack(source: ByteReader, field?: string): unknown {
  const type = source.byte();
  switch (type) {
    case DOUBLE:
      return source.double();
    case DOUBLES:
      return source.doubles(source.integer());
    case TEXT:
      return source.text(source.integer());
    case LIST:
      return source.list(source.integer(), () => unpack(source));
    case NAMED: {
      const names = source.list(source.integer(), () => source.text(source.integer()));
      const values = names.map((name) => unpack(source, name));
      return recordOf(names, values, field);
    }
    case FACTOR: {
      const [levels, ordered, values] = source.list(3, () => unpack(source));
      return factorOf(values as (string | null)[], { levels: levels as string[], ordered: ordered === true });
    }
    default:
      return type === NULL ? null : type === TRUE;
  }
}
