// How large a Parquet column would be in memory. A few hundred bytes can stand for millions of values.
import type { ColumnMetaData, FileMetaData, PageHeader } from "hyparquet";
import { parquetHeader } from "hyparquet/src/column.js";
import { decompressPage } from "hyparquet/src/datapage.js";
import { deltaBinaryUnpack } from "hyparquet/src/delta.js";
import { getMaxDefinitionLevel, getMaxRepetitionLevel, getSchemaPath } from "hyparquet/src/schema.js";
import { readVarInt } from "hyparquet/src/thrift.js";
import { compressors } from "hyparquet-compressors";

/** An amount of a column: its values, counting each item of a list, and their bytes. */
export interface DecodedSize {
  values: number;
  bytes: number;
}

const readerAt = (bytes: Uint8Array, offset: number) => ({
  view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length),
  offset,
});

/** The size of a column by its pages' own headers. It stops counting once that is more than `most`. */
export function decodedSize(
  chunks: ColumnMetaData[],
  file: Uint8Array,
  { schema }: FileMetaData,
  most: DecodedSize,
): DecodedSize {
  const size = { values: 0, bytes: 0 };
  for (const chunk of chunks) {
    const reader = readerAt(file, Number(chunk.dictionary_page_offset || chunk.data_page_offset));
    const end = reader.offset + Number(chunk.total_compressed_size);
    while (reader.offset < end - 1) {
      const header = parquetHeader(reader);
      if (!(header.compressed_page_size >= 0 && header.uncompressed_page_size >= 0))
        throw new Error("a page is damaged");
      const packed = file.subarray(reader.offset, reader.offset + header.compressed_page_size);
      reader.offset += header.compressed_page_size;
      const { num_values = 0, encoding } = header.data_page_header ?? header.data_page_header_v2 ?? {};
      size.values += num_values;
      size.bytes += header.uncompressed_page_size;
      if (size.values > most.values || size.bytes > most.bytes) return size;
      if (encoding !== "DELTA_BYTE_ARRAY") continue;

      const path = getSchemaPath(schema, chunk.path_in_schema);
      const levelRuns = [getMaxRepetitionLevel(path), getMaxDefinitionLevel(path)].filter(Boolean).length;
      size.bytes += repeatedBytes(valuesOf(packed, header, chunk, levelRuns), num_values);
    }
  }
  return size;
}

/** The part of a data page that follows its levels. */
function valuesOf(packed: Uint8Array, header: PageHeader, { codec }: ColumnMetaData, levelRuns: number): Uint8Array {
  const { data_page_header_v2: second, uncompressed_page_size: length } = header;
  if (second) {
    const levels = second.repetition_levels_byte_length + second.definition_levels_byte_length;
    const isPacked = second.is_compressed !== false && length > levels;
    return decompressPage(packed.subarray(levels), length - levels, isPacked ? codec : "UNCOMPRESSED", compressors);
  }
  let page = decompressPage(packed, length, codec, compressors);
  // Each run of levels starts with its length, in four bytes.
  for (let run = 0; run < levelRuns; run++) page = page.subarray(4 + readerAt(page, 0).view.getUint32(0, true));
  return page;
}

/** In this encoding a text repeats the start of the one before it, and the page begins with those starts' lengths. */
function repeatedBytes(page: Uint8Array, mostValues: number): number {
  if (page.length === 0) return 0;
  const preamble = readerAt(page, 0);
  const [_blockSize, _miniblocks, count] = [1, 2, 3].map(() => readVarInt(preamble));
  const lengths = new Int32Array(Math.min(count, mostValues));
  deltaBinaryUnpack(readerAt(page, 0), lengths.length, lengths);
  return lengths.reduce((sum, length) => sum + length, 0);
}
