import type { TopLevelSpec } from "vega-lite";
import { messageOf } from "../../errors.js";
import type { Table } from "../../table/table.js";

/**
 * One part of a page. Every string is text, and is escaped when written. A `name` is a file's base name: a table
 * that has one is also written as LaTeX, where its first `keys` columns are repeated if it has to be split. An
 * `urgent` notice is also said in the terminal.
 */
export type Block =
  | { kind: "heading"; text: string; level?: 2 | 3 }
  | { kind: "text" | "notice" | "code"; text: string; urgent?: true }
  | { kind: "list"; items: string[] }
  | { kind: "table"; table: Table; caption?: string; name?: string; keys?: number }
  | { kind: "figure"; name: string; spec: TopLevelSpec; caption: string }
  | { kind: "details"; summary: string; blocks: Block[] };

export type TableBlock = Extract<Block, { kind: "table" }>;

/** A page, and further files for its folder, by relative path. */
export interface Document {
  title: string;
  blocks: Block[];
  files?: Record<string, string>;
  /** The printed width of its figures and tables, in millimetres. */
  width?: number;
}

/** The blocks in order, with those that are folded away. */
export function allBlocks(blocks: Block[]): Block[] {
  return blocks.flatMap((block) => (block.kind === "details" ? [block, ...allBlocks(block.blocks)] : [block]));
}

/** Things in order. They may be nested, and `condition && thing` leaves one out. */
export type Some<Thing> = Thing | false | null | undefined | 0 | "" | readonly Some<Thing>[];
export type Blocks = Some<Block>;

/** The things that are there, in one list. */
export function present<Thing>(...things: Some<Thing>[]): Thing[] {
  return (things as unknown[]).flat(Infinity).filter(Boolean) as Thing[];
}

/** The sentences that are there, one after another. */
export const prose = (...sentences: Some<string>[]): string => present<string>(sentences).join(" ");

/** A paragraph. */
export const text = (words: string): Block => ({ kind: "text", text: words });

/** A paragraph that the reader must not miss. */
export const notice = (words: string): Block => ({ kind: "notice", text: words });

/** A table under its caption. */
export const table = (contents: Table, caption?: string): Block => ({ kind: "table", table: contents, caption });

/** A list, if it has any item. */
export const list = (items: string[]): Block[] => (items.length > 0 ? [{ kind: "list", items }] : []);

/** Blocks under a heading, if there are any. */
export function section(heading: string, contents: Blocks, level?: 2 | 3): Block[] {
  const blocks = present<Block>(contents);
  return blocks.length > 0 ? [{ kind: "heading", text: heading, level }, ...blocks] : [];
}

/** Blocks that are folded away under a summary, if there are any. */
export function folded(summary: string, contents: Blocks): Block[] {
  const blocks = present<Block>(contents);
  return blocks.length > 0 ? [{ kind: "details", summary, blocks }] : [];
}

/** The blocks that `make` gives, or else a notice that `what` is left out. A fault in one figure then spares the page. */
export function attempted(what: string, make: () => Blocks): Block[] {
  try {
    return present<Block>(make());
  } catch (error) {
    return [{ kind: "notice", text: `${what} could not be drawn, and is left out: ${messageOf(error)}`, urgent: true }];
  }
}
