import { constants } from "node:os";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** The first Ctrl-C or SIGTERM aborts `signal`, and the second ends the process at once. */
export class Interrupt {
  private readonly controller = new AbortController();
  readonly signal: AbortSignal = this.controller.signal;

  private readonly onSignal = (name: NodeJS.Signals): void => {
    // Two that came while this thread was busy are both heard here.
    if (this.signal.aborted) process.exit(this.exitCode);
    this.controller.abort(name);
    // Without a listener the system ends the process, however busy it is.
    setImmediate(() => this.stopListening());
  };

  constructor() {
    for (const name of SIGNALS) process.on(name, this.onSignal);
  }

  /** The code with which a shell reports the signal. */
  get exitCode(): number {
    return 128 + constants.signals[this.signal.reason as NodeJS.Signals];
  }

  stopListening(): void {
    for (const name of SIGNALS) process.off(name, this.onSignal);
  }
}
