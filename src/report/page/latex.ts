import { sum } from "../../numeric/summaries.js";
import { numericColumns, shown } from "../../table/plain-text.js";
import type { Table } from "../../table/table.js";
import type { TableBlock } from "./document.js";
import { escapeLatex, needsUnicodeEngine } from "./latex-text.js";
import { DEFAULT_WIDTH, toPoints } from "./print-size.js";
import { inChunks, widest, wrap } from "./wrap.js";

/** The size of the type and the space on each side of a column, in points. */
const SIZE = 8;
const PADDING = 4;
/** Text is measured in the figures' font. At this size it is a little wider than LaTeX's fonts are at theirs. */
const MEASURED_SIZE = 7.3;
/** The lines of one float, which has to fit a page with its caption. */
const MOST_LINES = 46;

/** The table's label is tab:NAME, and its `width` is in millimetres. */
type LatexOptions = Pick<TableBlock, "caption" | "keys"> & { name: string; width?: number };

/** A column whose cells are broken into lines. */
interface Column {
  numeric: boolean;
  head: string[];
  cells: string[][];
  /** In points, with its padding. */
  width: number;
}

/** The columns, with words wrapped to `wordRoom` and headings to the width of what stands under them. */
function wrappedColumns(table: Table, wordRoom: number): Column[] {
  return numericColumns(table).map((numeric, j) => {
    const texts = table.rows.map((row) => shown(row[j]));
    const cells = texts.map((text) => wrap(text, numeric ? 2 * wordRoom : wordRoom, MEASURED_SIZE));
    const body = widest(cells.flat(), MEASURED_SIZE);
    const longestWord = Math.min(wordRoom, widest(table.columns[j].split(" "), MEASURED_SIZE));
    const head = wrap(table.columns[j], Math.max(body, longestWord, 45), MEASURED_SIZE);
    return { numeric, head, cells, width: Math.max(body, widest(head, MEASURED_SIZE)) + 2 * PADDING };
  });
}

/** Splits a list into the fewest parts of about equal length that all `fit`. A part has one item at least. */
function evenParts<T>(items: T[], fit: (part: T[]) => boolean): T[][] {
  for (let count = 1; ; count++) {
    const length = Math.max(1, Math.ceil(items.length / count));
    const parts = inChunks(items, length);
    if (length === 1 || parts.every(fit)) return parts;
  }
}

function cellLatex(lines: string[], { numeric }: Column, alignedAt: "t" | "b"): string {
  // A number's hyphen is a minus sign.
  const escaped = lines.map((line) => escapeLatex(line.replace(/(?<=^|[ (])-(?=\d)/g, numeric ? "−" : "-")));
  if (escaped.length === 1) return escaped[0];
  return `\\begin{tabular}[${alignedAt}]{@{}${numeric ? "r" : "l"}@{}}${escaped.join("\\\\")}\\end{tabular}`;
}

function floatLatex(columns: Column[], rows: number[], caption: string, label: string): string {
  const line = (cells: string[]): string => `    ${cells.join(" & ")} \\\\`;
  return [
    "\\begin{table}[htbp]",
    "  \\centering",
    `  \\caption{${escapeLatex(caption)}}`,
    `  \\label{tab:${label}}`,
    "  \\smallskip",
    `  \\fontsize{${SIZE}}{${SIZE + 2}}\\selectfont`,
    `  \\setlength{\\tabcolsep}{${PADDING}pt}`,
    `  \\begin{tabular}{${columns.map(({ numeric }) => (numeric ? "r" : "l")).join("")}}`,
    "    \\toprule",
    line(columns.map((column) => cellLatex(column.head, column, "b"))),
    "    \\midrule",
    ...rows.map((i) => line(columns.map((column) => cellLatex(column.cells[i], column, "t")))),
    "    \\bottomrule",
    "  \\end{tabular}",
    "\\end{table}\n",
  ].join("\n");
}

/** A table as booktabs floats, to \input. One that is too wide or too long for a page is continued in further floats. */
export function toLatex(table: Table, { name, caption = "", keys = 1, width = DEFAULT_WIDTH }: LatexOptions): string {
  const room = toPoints(width);
  const columns = wrappedColumns(table, room / 4);
  const keyColumns = columns.slice(0, Math.min(keys, columns.length - 1));
  const columnParts = evenParts(
    columns.slice(keyColumns.length),
    (part) => sum([...keyColumns, ...part].map((column) => column.width)) <= room,
  );
  const heights = table.rows.map((_, i) => Math.max(...columns.map(({ cells }) => cells[i].length)));
  const rowParts = evenParts([...heights.keys()], (part) => sum(part.map((i) => heights[i])) <= MOST_LINES);

  const floats = rowParts
    .flatMap((rows) => columnParts.map((part) => ({ rows, part })))
    .map(({ rows, part }, i) =>
      i === 0
        ? floatLatex([...keyColumns, ...part], rows, caption, name)
        : floatLatex([...keyColumns, ...part], rows, `${caption} (continued)`, `${name}:${i + 1}`),
    );

  const notes = ["% Needs \\usepackage{booktabs}.\n"];
  if (needsUnicodeEngine([caption, ...table.columns, ...table.rows.flat()].join(" ")))
    notes.push("% Some letters need XeLaTeX or LuaLaTeX, and a font that has them. pdfLaTeX prints them as ?.\n");
  return notes.join("") + floats.join("\n");
}
