// Breaks text into lines, and lists into the pieces that fit a row or a page.

import { textWidth } from "./fonts.js";

const words = new Intl.Segmenter("en", { granularity: "word" });
const letters = new Intl.Segmenter("en", { granularity: "grapheme" });

/** Breaks a piece that is too wide for a line: at its word boundaries, as Thai and Japanese need, or else anywhere. */
function pieces(text: string, fits: (line: string) => boolean): string[] {
  if (fits(text)) return [text];
  return [...words.segment(text)].flatMap(({ segment }) =>
    fits(segment) ? [segment] : [...letters.segment(segment)].map((letter) => letter.segment),
  );
}

/** Text in lines that are no wider than `width`. It breaks after a comma, then at a space, where that is enough. */
export function wrap(text: string, width: number, size: number, bold = false): string[] {
  const fits = (line: string): boolean => textWidth(line.trimEnd(), size, bold) <= width;
  const parts = text
    .replace(/\s+/g, " ")
    .split(/(?<=, )/)
    .flatMap((phrase) => (fits(phrase) ? [phrase] : phrase.split(/(?<= )/)))
    .flatMap((word) => pieces(word, fits));

  const lines = [""];
  for (const part of parts) {
    const line = lines[lines.length - 1];
    if (line === "" || fits(line + part)) lines[lines.length - 1] += part;
    else lines.push(part);
  }
  return lines.map((line) => line.trim());
}

/** The width of the widest of some lines. */
export function widest(lines: readonly string[], size: number, bold = false): number {
  return lines.reduce((most, line) => Math.max(most, textWidth(line, size, bold)), 0);
}

/** A list in chunks of one length, but for the last. */
export function inChunks<T>(items: readonly T[], length: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / length) }, (_, i) => items.slice(i * length, (i + 1) * length));
}

/** A list in the fewest pieces of about equal length that have `most` items or fewer. */
export function inPieces<T>(items: readonly T[], most: number): T[][] {
  const count = Math.ceil(items.length / Math.max(1, most));
  return inChunks(items, Math.ceil(items.length / count));
}
