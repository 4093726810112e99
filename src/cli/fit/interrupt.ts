import { constants } from "node:os";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;
/** npx passes on a Ctrl-C that has already come from the terminal, so signals within so many milliseconds are one. */
const ECHO = 200;

/** The first Ctrl-C or SIGTERM aborts `signal`, and the second ends the process at once. */
export class Interrupt {
  private readonly controller = new AbortController();
  readonly signal: AbortSignal = this.controller.signal;

  private timer?: NodeJS.Timeout;

  private readonly onSignal = (name: NodeJS.Signals): void => {
    this.timer ??= setTimeout(() => {
      // Without a listener the system ends the process, however busy it is.
      this.stopListening();
      this.controller.abort(name);
    }, ECHO);
  };

  constructor() {
    for (const name of SIGNALS) process.on(name, this.onSignal);
  }

  /** The code with which a shell reports the signal. */
  get exitCode(): number {
    return 128 + constants.signals[this.signal.reason as NodeJS.Signals];
  }

  stopListening(): void {
    clearTimeout(this.timer);
    for (const name of SIGNALS) process.off(name, this.onSignal);
  }
}
