import { NO_OUTPUT, type Printed } from "./call.js";

interface Details {
  /** The user's file, from the code's folder. */
  file?: string;
  line?: number;
  output?: Printed;
  warnings?: string[];
}

/** Why one call of users' code gave no answer. Other calls are not affected. */
export class HostError extends Error {
  override name = "HostError";
  readonly file?: string;
  /** Absent if the call was one of a batch that printed something. */
  readonly output?: Printed;
  readonly warnings: string[];

  /** The message is `reason`, after the file and line where they are known. */
  constructor(
    readonly kind: "error" | "crash" | "timeout",
    reason: string,
    { file, line, output, warnings = [] }: Details = {},
  ) {
    const place = line === undefined ? file : `${file}:${line}`;
    super(file === undefined ? reason : `${place}: ${reason}`);
    this.file = file;
    this.output = output;
    this.warnings = warnings;
  }
}

/** The failure of a call that ran past its time limit, or was stopped. */
export function stoppedError(output?: Printed): HostError {
  return new HostError("timeout", "It was stopped before it answered.", { output });
}

/** What a call printed, with a heading for each stream. It is empty if nothing was printed. */
export function outputText({ stdout, stderr }: Printed = NO_OUTPUT): string {
  const streams = [
    ["Standard output:", stdout.trimEnd()],
    ["Standard error:", stderr.trimEnd()],
  ];
  return streams
    .filter(([, text]) => text !== "")
    .flat()
    .join("\n");
}
