// How a host is spoken to. It is started as: INTERPRETER SCRIPT REQUEST_FILE REPLY_FILE
// For each line on its standard input, it reads a batch of calls from the request file, makes them in order, and prints
// that line back. The line, called the marker, is random, and is in neither its arguments nor its environment.
// Nothing else that is printed has any meaning, so users' code may print what it likes.
//
// As each call ends, the host appends its reply to the reply file, after four bytes that give its length. So if the host
// dies or hangs, the first call without a reply is to blame, and no finished one is lost.
import type { Call } from "./call.js";

export interface HostRequest {
  /** The module's full path. */
  file: string;
  /** The name of the function to call, if the study gives one. */
  name?: string;
  role: Call["role"];
  /** After so many seconds it begins no further call. Those that are left are sent again. */
  patience: number;
  calls: { seed: number; arguments: unknown[] }[];
}

/** R writes it as one list. The other hosts write its value, and then the rest. */
export interface Reply {
  value?: unknown;
  seconds?: number;
  error?: { message: string; file?: string | null; line?: number | null };
  warnings?: string[];
  /** These two come with a host's first reply, and whenever more packages have been loaded. */
  runtime?: string;
  packages?: Record<string, string>;
  /** Whether the host asks to be replaced. It begins no further call. */
  retire?: boolean;
}
