import type { Outlook } from "../stratify/progress.js";
import { duration, printable } from "../text.js";

const BAR = 24;
/** Work that has taken so many seconds is long. */
const LONG = 10;

/** Progress on standard error: a bar with an ETA on a terminal, else a plain line every ten seconds. */
export class Progress {
  private readonly started = performance.now();
  private shown = this.started;
  private readonly stream = process.stderr;
  private verdict?: string;

  /** `share` is the part of the work that is done, from 0 to 1. The rest is taken to go at the same pace. */
  update(share: number, words: string | (() => string)): void {
    this.show((spent) => {
      const left = share > 0 ? `, about ${duration((spent * (1 - share)) / share)} left` : "";
      return this.withShare(share, `${typeof words === "string" ? words : words()}${left}`);
    });
  }

  /** Follows a fit, which forecasts its own end. Once it has proved long, each new verdict gets a line that stays. */
  followFit(share: number, stage: string, isOpenEnded = false, { left, verdict }: Outlook = {}): void {
    this.show((spent) => {
      if (verdict && verdict !== this.verdict && spent >= LONG) {
        this.say(`The verdict so far: ${verdict}. Ctrl-C writes provisional results.`);
        this.verdict = verdict;
      }
      if (!left) return `${duration(spent)} so far${share < 1 ? ", time left not yet known" : ""}: ${stage}`;
      const time = `${left.isLeast ? "at least" : "about"} ${duration(left.seconds)} left`;
      if (isOpenEnded)
        return `${duration(spent)} so far, ${time}${left.isLeast ? "" : " if the chains mix as they have"}: ${stage}`;
      const proviso = left.mayGrow ? " if the chains converge" : "";
      return this.withShare(spent / (spent + left.seconds), `${stage}, ${time}${proviso}`);
    });
  }

  /** Writes the line for so many seconds spent, if it is time for another. */
  private show(lineAfter: (spent: number) => string): void {
    const now = performance.now();
    if (now - this.shown < (this.stream.isTTY ? 100 : 1000 * LONG)) return;
    this.shown = now;
    const line = lineAfter((now - this.started) / 1000);
    this.stream.write(this.stream.isTTY ? `\r${line.slice(0, (this.stream.columns || 80) - 1)}\x1b[K` : `${line}\n`);
  }

  private withShare(share: number, text: string): string {
    const line = `${Math.floor(100 * share)}% ${text}`;
    if (!this.stream.isTTY) return line;
    return `${"█".repeat(Math.min(BAR, Math.round(BAR * share))).padEnd(BAR, "░")} ${line}`;
  }

  /** Prints a line that stays. */
  say(text: string): void {
    this.clear();
    this.stream.write(`${printable(text)}\n`);
  }

  clear(): void {
    if (this.stream.isTTY) this.stream.write("\r\x1b[K");
  }
}
