// SAS transport files of version 5, in which CDISC data sets such as ADTTE are exchanged.
import { createRequire } from "node:module";
import { InputError } from "../../errors.js";
import { DAY } from "../cells/dates.js";
import { checkLimit, checkRoom } from "../limits.js";
import type { Row, TextTable } from "../reading.js";
import { cellText, durationText } from "./typed-cells.js";

// Node and bundlers disagree on what `import` gives for this CommonJS package.
const Library: typeof import("xport-js").default = createRequire(import.meta.url)("xport-js").default;

/** The file is made of records of this many bytes, and the last is filled up with spaces. */
const RECORD = 80;
const MEMBER_HEADER = "HEADER RECORD*******MEMBER  HEADER RECORD";

const SAS_EPOCH = Date.UTC(1960, 0, 1);

/** A test for the names of formats, of which a writer may add the width and the decimals. */
const anyOf = (names: string) => new RegExp(`^(${names.trim().split(/\s+/).join("|")})[\\d.]*$`);

// A format says what a number counts: seconds from 1960, days from 1960, or seconds. [A-Z]{3}DF is SAS's for a language.
const DATETIME_FORMAT = anyOf(`DATETIME DATEAMPM MDYAMPM DT(DATE|MONYY|WKDATX|WEEKV|YEAR|YYQC)
  (E|B|IS)8601(D[NTXZ]|LX) NLDATM[A-Z]* [A-Z]{3}DFDT`);
const DATE_FORMAT = anyOf(`DATE (YYMMDD|MMDDYY|DDMMYY|YYMM|MMYY|YYQR?)[BCDNPS]? (E|B|IS)8601DA (WORD|WEEK)DAT[EX]
  MONYY YYMON DAY DOWNAME WEEKDAY WEEK[UVW] MONTH MONNAME QTRR? YEAR JULDAY JULIAN PDJUL[GI] MINGUO NENGO
  NLDATE[A-Z]* [A-Z]{3}DF(DD|DE|DN|DWN|MN|MY|WDX|WKX)`);
const TIME_FORMAT = anyOf("TIME TIMEAMPM HHMM HOUR MMSS TOD (E|B|IS)8601(T[MXZ]|LZ) NLTIM[A-Z]*");

/** The one data set in a SAS transport file, whose `bytes` are known. Its rows are numbered from 1. */
export async function readSasTransport(file: string, bytes: Buffer): Promise<TextTable> {
  if (bytes.indexOf(MEMBER_HEADER) !== bytes.lastIndexOf(MEMBER_HEADER)) {
    throw new InputError("This SAS transport file holds several data sets. Export the one to fit by itself.");
  }
  const table = await readDataSet(file, bytes, "utf8");
  // The file does not declare its encoding.
  const isGarbled = table.rows.some(({ cells }) => cells.some((cell) => cell.includes("\uFFFD")));
  return isGarbled ? await readDataSet(file, bytes, "latin1") : table;
}

async function readDataSet(file: string, bytes: Buffer, encoding: BufferEncoding): Promise<TextTable> {
  const library = new Library(file);
  await library.getMetadata();
  const [member] = library.members;
  const variables = member.variableOrder.map((name) => member.variables[name]);
  const width = variables.reduce((sum, { length }) => sum + length, 0);
  const count = countRows(bytes, member.obsStart, width);
  checkLimit("rows", count);
  checkLimit("cells", count * variables.length);
  checkRoom(count * variables.length, bytes.length);

  const rows: Row[] = [];
  for await (const record of library.read({ skipHeader: true, encoding })) {
    if (rows.length === count) break;
    const cells = Object.values(record).map((value, j) => formatted(value, variables[j].formatName.toUpperCase()));
    rows.push({ line: rows.length + 1, cells });
  }
  return { header: member.variableOrder, rows };
}

/** The file does not say how many rows it has, and the library would read the filling at its end as more of them. */
function countRows(bytes: Buffer, start: number, width: number): number {
  const isFilling = (from: number) => bytes.length - from < RECORD && bytes.subarray(from).every((byte) => byte === 32);
  let count = Math.floor((bytes.length - start) / width);
  if (!(width > 0 && bytes.length % RECORD === 0 && isFilling(start + count * width))) {
    throw new Error("its end is cut off");
  }
  while (count > 0 && isFilling(start + (count - 1) * width)) count--;
  return count;
}

function formatted(value: unknown, format: string): string {
  if (typeof value !== "number") return cellText(value);
  if (DATE_FORMAT.test(format)) return cellText(new Date(SAS_EPOCH + value * DAY));
  if (DATETIME_FORMAT.test(format)) return cellText(new Date(SAS_EPOCH + value * 1000));
  return TIME_FORMAT.test(format) ? durationText(value * 1000) : cellText(value);
}
