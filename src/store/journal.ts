// A fit is appended to a plain file the moment it ends, and moves into the store with the next batch. So a kill loses no
// finished fit, even while a reader keeps the store from being written.

import { appendFileSync, existsSync, readdirSync, readFileSync, rmdirSync, rmSync, statSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { fileProblem } from "../errors.js";
import { hashOf } from "../study/identity.js";
import { toStoredJson } from "../table/json.js";
import { makeFolder } from "../table/write-file.js";
import type { Outcome } from "./outcomes.js";
import { rowOf } from "./result-row.js";

const SEGMENT_BYTES = 4_000_000;
/** A run on another machine has left a segment once it is this old. */
const ABANDONED_MS = 3_600_000;
const HOST = hashOf(hostname()).slice(0, 8);

const folderOf = (store: string): string => `${store}.journal`;

/** One run's journal, in numbered segments. */
export class Journal {
  private segment = 0;
  private bytes = 0;
  private closed: string[] = [];

  constructor(
    private readonly store: string,
    private readonly runId: string,
  ) {}

  private get file(): string {
    return join(
      folderOf(this.store),
      `${this.runId}_${String(this.segment).padStart(8, "0")}_${HOST}_${process.pid}.jsonl`,
    );
  }

  append(outcomes: Outcome[]): void {
    const lines = outcomes.map((outcome) => `${toStoredJson(outcome)}\n`).join("");
    for (let attempt = 0; ; attempt++) {
      try {
        if (this.bytes === 0) makeFolder(folderOf(this.store));
        appendFileSync(this.file, lines);
        break;
      } catch (error) {
        // Another run may have just removed the empty folder.
        if ((error as NodeJS.ErrnoException).code !== "ENOENT" || attempt > 2) throw fileProblem(this.store, error);
        this.bytes = 0;
      }
    }
    this.bytes += lines.length;
    if (this.bytes > SEGMENT_BYTES) this.close();
  }

  /** The segments written since the last call. Nothing more is appended to them. */
  take(): string[] {
    this.close();
    return this.closed.splice(0);
  }

  private close(): void {
    if (this.bytes === 0) return;
    this.closed.push(this.file);
    this.segment++;
    this.bytes = 0;
  }
}

/** Whatever a running process may remove at any moment. */
function unlessGone<T>(read: () => T, fallback: T): T {
  try {
    return read();
  } catch (error) {
    if (/^(ENOENT|ENOTEMPTY)$/.test((error as NodeJS.ErrnoException).code ?? "")) return fallback;
    throw error;
  }
}

/** Every segment beside a store, oldest run first. */
export function segmentsOf(store: string): string[] {
  const names = existsSync(folderOf(store)) ? unlessGone(() => readdirSync(folderOf(store)), []) : [];
  return names
    .filter((name) => name.endsWith(".jsonl"))
    .sort()
    .map((name) => join(folderOf(store), name));
}

/** A segment's outcomes. A line that a kill cut short is left out, so its fit counts as missing. */
export function readSegment(file: string): Outcome[] {
  return unlessGone(() => readFileSync(file, "utf8"), "")
    .split("\n")
    .flatMap((line) => {
      try {
        const { result, ...outcome } = JSON.parse(line);
        // The journals of store formats 1 and 2 have a fit's whole result in place of its row.
        if (result) outcome.row = rowOf(result);
        else if ("row" in outcome) outcome.text = line;
        return [outcome];
      } catch {
        return [];
      }
    });
}

/** Whether the run that wrote a segment is over. */
export function isAbandoned(file: string): boolean {
  const [, host, pid] = /_(\w{8})_(\d+)\.jsonl$/.exec(file) ?? [];
  if (Date.now() - unlessGone(() => statSync(file).mtimeMs, 0) > ABANDONED_MS) return true;
  try {
    return host === HOST && !process.kill(Number(pid), 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH";
  }
}

/** Removes segments that the store now holds, and the journal's folder once it is empty. */
export function removeSegments(store: string, files: string[]): void {
  for (const file of files) rmSync(file, { force: true });
  unlessGone(() => rmdirSync(folderOf(store)), undefined);
}
