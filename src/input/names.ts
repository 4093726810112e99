import { which } from "../collections.js";

const folded = (name: string) => name.normalize("NFKC").trim().toLowerCase();

/** A name without its case, spaces and punctuation. A name of punctuation alone keeps it. */
export function bareName(name: string): string {
  return folded(name).replace(/[^\p{L}\p{M}\p{N}]/gu, "") || name;
}

/** The positions of the names that match `name`: exactly, or else ignoring case, or else punctuation too. */
export function matchName(name: string, names: readonly string[]): number[] {
  for (const form of [(text: string) => text, folded, bareName]) {
    const wanted = form(name);
    const matches = which(names, (candidate) => form(candidate) === wanted);
    if (matches.length > 0) return matches;
  }
  return [];
}

/** The items of "a,b". */
export function commaParts(text: string): string[] {
  return text
    .split(",")
    .map((part) => part.trim())
    .filter(Boolean);
}

/**
 * The items of a list that was parted at its commas, with those joined again that are one of the `known` texts, such as
 * "Group (A, B)". Items that are each known stay apart.
 */
export function rejoined(items: readonly string[], known: readonly string[]): string[] {
  if (items.length < 2) return [...items];
  const keyOf = (parts: readonly string[]) => parts.map(folded).join();
  const withCommas = new Map(known.filter((text) => text.includes(",")).map((text) => [keyOf(commaParts(text)), text]));
  if (withCommas.size === 0) return [...items];
  const isKnown = (item: string) => known.some((text) => folded(text) === folded(item));
  const joined: string[] = [];
  for (let from = 0; from < items.length; ) {
    // Take the longest run of items from here that is one text.
    let to = items.length;
    while (to > from + 1 && !withCommas.has(keyOf(items.slice(from, to)))) to--;
    const run = items.slice(from, to);
    const whole = run.length > 1 && !run.every(isKnown) ? withCommas.get(keyOf(run)) : undefined;
    joined.push(whole ?? items[from]);
    from = whole ? to : from + 1;
  }
  return joined;
}

/** The names in an option that takes several, as a list or as "a,b". A column's own name may have commas. */
export function namesIn(given: string | string[] | undefined, header: readonly string[]): string[] {
  const isOneName = (text: string) => !text.includes(",") || matchName(text, header).length > 0;
  return rejoined(
    [given ?? []].flat().flatMap((text) => (isOneName(text) ? text : commaParts(text))),
    header,
  );
}

/** COL=V or COL!=V, parted at the first sign that follows one of the `names`, as a name may itself have one. */
export function partedPair(text: string, names: readonly string[]) {
  const pairs = [...text.matchAll(/(?<=.)(!=|==?)/gs)].map(({ 0: sign, index }) => ({
    name: text.slice(0, index).trim(),
    negated: sign === "!=",
    value: text.slice(index + sign.length).trim(),
  }));
  return pairs.find(({ name }) => matchName(name, names).length > 0) ?? pairs.at(0);
}
