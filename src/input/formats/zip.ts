import { unzipSync } from "fflate";
import { checkLimit } from "../limits.js";

/** The files of a zip archive, by name. */
export type ZipParts = Record<string, Uint8Array>;

/** Whether the bytes start as a zip archive, as an .xlsx workbook does. */
export function isZip(bytes: Buffer): boolean {
  return bytes.toString("hex", 0, 4) === "504b0304";
}

/** The XML parts of a zip archive. Each is unpacked into no more room than it declares, and the sum has a limit. */
export function xmlParts(zip: Buffer): ZipParts {
  let unpacked = 0;
  return unzipSync(zip, {
    filter({ name, size, originalSize }) {
      if (!/\.xml(\.rels)?$/.test(name)) return false;
      // Packing never makes a file much larger, so this one would unpack to more than it declares.
      if (size > 1.2 * originalSize + 100) throw new Error(`the size of ${name} is misstated`);
      unpacked += Math.max(size, originalSize);
      checkLimit("unpackedMegabytes", unpacked / 1e6);
      return true;
    },
  });
}
