// The languages that a module can be written in, and how the host of each is started.
import { extname } from "node:path";
import type { ByteReader, ByteWriter } from "./bytes.js";
import type { Call, ModuleCode } from "./call.js";
import { pack, unpack } from "./packed.js";
import type { HostRequest, Reply } from "./protocol.js";
import { replyFromR } from "./r-answer.js";
import { serialize, unserialize } from "./r-format.js";
import { toR } from "./r-request.js";

export interface Language {
  /** The interpreter, when the study names none. */
  program: string;
  /** The environment variable that names another interpreter on this machine. */
  variable?: string;
  /** The host's script, inside the package. */
  script: string;
  /** Environment variables that the host gets unless they are set. */
  defaults?: Record<string, string>;
  write(out: ByteWriter, request: HostRequest): void;
  /** The reply to a call. It throws an error that says why, if the value in it cannot be taken. */
  read(source: ByteReader, call: Call): Reply;
}

const PACKED: Pick<Language, "write" | "read"> = {
  write: pack,
  read: (source) => ({ value: unpack(source), ...(unpack(source) as Reply) }),
};

const JAVASCRIPT: Language = { program: process.execPath, script: "dist/run/host/node-host.js", ...PACKED };

const R: Language = {
  program: "Rscript",
  variable: "SURVSTRATA_RSCRIPT",
  script: "hosts/host.R",
  write: (out, request) => serialize(out, toR(request)),
  read: (source, call) => replyFromR(unserialize(source), call),
};

const PYTHON: Language = {
  program: process.platform === "win32" ? "python" : "python3",
  variable: "SURVSTRATA_PYTHON",
  script: "hosts/host.py",
  // Without a fixed hash seed, the order of a set of strings differs from host to host.
  defaults: { PYTHONHASHSEED: "0", PYTHONUNBUFFERED: "1", PYTHONIOENCODING: "utf-8:replace" },
  ...PACKED,
};

/** A module's language, by its extension. */
export function languageOf({ module }: ModuleCode): Language {
  const extension = extname(module).toLowerCase();
  if (extension === ".r") return R;
  return extension === ".py" ? PYTHON : JAVASCRIPT;
}

/** The program that runs a module, with its arguments. */
export function interpreterOf(code: ModuleCode): string[] {
  const { program, variable } = languageOf(code);
  const chosen = variable === undefined ? undefined : process.env[variable];
  return [code.interpreter ?? (chosen || program)].flat();
}
