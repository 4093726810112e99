import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { gunzipSync } from "node:zlib";
import { InputError, messageOf } from "../../errors.js";
import { checkLimit, LIMITS, limitError } from "../limits.js";

/** A table's file, unpacked if it was compressed with gzip. */
interface TableFile {
  bytes: Buffer;
  format: "text" | "workbook" | "parquet" | "sas-transport";
}

const EXPORT = "Export the table as CSV or .xlsx.";
const UNPACK = "Unpack it first.";

/** An R command that exports a file which this function of haven reads. */
const byHaven = (reader: string) =>
  `${EXPORT} In R: write.csv(haven::as_factor(haven::${reader}("FILE")), "table.csv")`;

const ZIP = "504b0304";
const GZIP = /^\p{Cc}\x8b/u;
const PARQUET = /^PAR1\p{Cc}/u;
const SAS_TRANSPORT_5 = /^HEADER RECORD\*{7}LIBRARY /;

const OTHER_FORMATS: [signature: RegExp, what: string, remedy: string][] = [
  [/^\xd0\xcf.\xe0\xa1\xb1/, "an old Excel (.xls) or password-protected workbook", "Save it as plain .xlsx or as CSV."],
  [/^\$FL[23]/, "an SPSS file", byHaven("read_sav")],
  [/^<stata_dta>/, "a Stata file", byHaven("read_dta")],
  [/^HEADER RECORD\*{7}LIBV[89]/, "a SAS transport file of version 8", `${byHaven("read_xpt")}\nVersion 5 is read.`],
  [/^(RD[XA][23]\n|X\n\0\0\0)/, "an R data file", EXPORT],
  [/^%PDF-/, "a PDF document", EXPORT],
  [/^(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table)/i, "an HTML or XML document", EXPORT],
  [/^(\xef\xbb\xbf)?\s*(\[\s*)?\{\s*"/, "a JSON file", EXPORT],
  [/^.{100}[\0 0-7]{56}.{101}ustar/s, "a tar archive", UNPACK],
  [/^(BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|\(\xb5\/\xfd|\p{Cc}\x8b)/u, "a compressed archive", UNPACK],
];

const OTHER_EXTENSIONS: [extension: RegExp, what: string, remedy: string][] = [
  [/\.dta$/i, "a Stata file", byHaven("read_dta")],
  [/\.sas7bdat$/i, "a SAS file", byHaven("read_sas")],
  [/\.(rds|rda|rdata)$/i, "an R data file", EXPORT],
];

const startOf = (bytes: Buffer) => bytes.toString("latin1", 0, 512);

/** A file's bytes and format, which goes by its contents. Refuses one that is absent, too large, or not read. */
export async function readTableFile(file: string): Promise<TableFile> {
  const stored = await load(file).catch((error: NodeJS.ErrnoException) => {
    if (error instanceof InputError) throw error;
    const absent = error.code === "ENOENT" || error.code === "ENOTDIR";
    throw new InputError(absent ? "There is no such file. Check the path." : `Cannot read it: ${messageOf(error)}.`);
  });
  const bytes = GZIP.test(startOf(stored)) ? gunzip(stored) : stored;
  const start = startOf(bytes);
  const other =
    OTHER_EXTENSIONS.find(([extension]) => extension.test(file)) ??
    OTHER_FORMATS.find(([signature]) => signature.test(start));
  if (other) throw new InputError(`This is ${other[1]}, which is not read. ${other[2]}`);

  if (bytes.toString("hex", 0, 4) === ZIP) return { bytes, format: "workbook" };
  if (PARQUET.test(start)) return { bytes, format: "parquet" };
  if (!SAS_TRANSPORT_5.test(start)) return { bytes, format: "text" };
  // Its reader opens the file itself.
  if (bytes === stored && (await stat(file)).isFile()) return { bytes, format: "sas-transport" };
  throw new InputError("A SAS transport file is not read through gzip or a pipe. Name the plain file.");
}

async function load(file: string): Promise<Buffer> {
  const stats = await stat(file);
  if (stats.isDirectory()) throw new InputError("This is a folder. Name the table's file inside it.");
  checkLimit("megabytes", stats.size / 1e6);
  // A pipe has no size until it has been read.
  const bytes = Buffer.concat(await createReadStream(file, { end: LIMITS.megabytes * 1e6 }).toArray());
  checkLimit("megabytes", bytes.length / 1e6);
  return bytes;
}

function gunzip(packed: Buffer): Buffer {
  try {
    return gunzipSync(packed, { maxOutputLength: LIMITS.megabytes * 1e6 });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE") throw limitError("megabytes");
    throw new InputError(`The gzip file is damaged (${messageOf(error)}). Download or compress it again.`);
  }
}
