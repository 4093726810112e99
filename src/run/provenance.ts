import { spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { dirname } from "node:path";
import { packageVersion } from "../package-path.js";
import { settingNames } from "../settings/table.js";
import type { Run } from "../store/outcomes.js";
import { levelsOn } from "../study/grid/levels.js";
import { ENGINE_VERSION } from "../study/identity.js";
import { codeOf, definitionOf, parameterNamesOf, type Study, type UserCode } from "../study/study.js";

/** The commit of the repository that holds the study file, marked if tracked files have changed. */
function commitOf(folder: string): string | null {
  const git = (...args: string[]): string =>
    spawnSync("git", args, { cwd: folder, encoding: "utf8" }).stdout?.trim() ?? "";
  const commit = git("rev-parse", "--verify", "--quiet", "HEAD");
  return commit ? commit + (git("--no-optional-locks", "diff", "--name-only", "HEAD") ? " (modified)" : "") : null;
}

/** A new run's record. Its id sorts by time. */
export function newRun(study: Study): Run {
  const started = new Date().toISOString();
  const names = [...settingNames, ...parameterNamesOf(study)];
  const levels = Object.fromEntries(names.map((name) => [name, levelsOn(study.cells, name)]));
  const described = ({ run, fingerprint }: UserCode) => ({ ...run, fingerprint });
  const methods = Object.fromEntries([...study.methods].map(([name, method]) => [name, described(method)]));
  const code = Object.fromEntries(codeOf(study, study.cells).map((one) => [one.title, described(one)]));
  return {
    run_id: `${started.replace(/\D/g, "")}-${randomUUID().slice(0, 8)}`,
    started,
    command: process.argv.slice(2).join(" "),
    version: packageVersion(),
    engine: ENGINE_VERSION,
    node: process.version,
    platform: `${process.platform} ${process.arch}`,
    commit: commitOf(dirname(study.file)),
    settings: JSON.stringify({ ...definitionOf(study), levels, methods, code }),
  };
}
