// Numbers and text as a reader sees them.

/** Text without control characters, which a terminal would obey. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, "\uFFFD");
}

/** A number with fixed decimals, or null when there is none. */
export function fixed(value: number | null | undefined, digits: number): string | null {
  return value == null || !Number.isFinite(value) ? null : value.toFixed(digits).replace(/^-(?=[0.]*$)/, "");
}

/** A share as "95%", to at most so many significant digits. */
export function percent(share: number, digits = 6): string {
  return `${Number((100 * share).toPrecision(digits))}%`;
}

/** A count with thousands separators and its noun: "1 fit", "16,200 fits". */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${withCommas(count)} ${count === 1 ? noun : plural}`;
}

/** A duration as people say it: "40 s", "12 min", "3.5 h". */
export function duration(seconds: number): string {
  if (seconds < 90) return `${Math.max(1, Math.round(seconds))} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** Rising numbers as "1–3, 7". */
export function ranges(numbers: number[], dash = "–", comma = ", "): string {
  const runs: [number, number][] = [];
  for (const number of numbers) {
    const last = runs.at(-1);
    if (last?.[1] === number - 1) last[1] = number;
    else runs.push([number, number]);
  }
  return runs.map(([from, to]) => (from === to ? from : `${from}${dash}${to}`)).join(comma);
}

/** A whole number with thousands separators. */
export function withCommas(count: number): string {
  return count.toLocaleString("en-US");
}

/** Whether text is a plain decimal number, perhaps with a sign and an exponent. */
export function isNumeral(text: string): boolean {
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text);
}

/** "a, b and c". */
export function listed(items: readonly string[]): string {
  return new Intl.ListFormat("en-GB").format(items);
}

/** "a, b or c". */
export function either(items: readonly string[]): string {
  return new Intl.ListFormat("en-GB", { type: "disjunction" }).format(items);
}

/** A word as a POSIX shell reads it back. */
export function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}
