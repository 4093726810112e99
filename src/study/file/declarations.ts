// Resolves what a study file declares by name: users' generators, methods and metrics.
import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { modelNames } from "../../settings/model.js";
import { isFile } from "../../table/is-file.js";
import { hashOf } from "../identity.js";
import { estimateMeasures } from "../metrics/estimates.js";
import type { StudyMetric } from "../metrics/metrics.js";
import { performanceMeasures } from "../metrics/performance-measures.js";
import { type Method, type OwnMetric, originOf, type UserCode } from "../study.js";
import { generatorSchema } from "./generator.js";
import { helpersOf } from "./helpers.js";
import type { DeclaredCode, StudyFile } from "./schema.js";
import type { Path, YamlFile } from "./yaml-file.js";

/** The ways to declare each kind of code. */
const WAYS = {
  generator: 'one of "strata", "module" and "command"',
  method: 'either "module" or "command"',
  metric: 'one of "module", "command", "number" and "estimand"',
};
type Role = keyof typeof WAYS;

/** How code is run. A key that is not given stays absent, so that it leaves the fingerprint alone. */
function runOf(yaml: YamlFile, path: Path, role: Role, declared: DeclaredCode): UserCode["run"] {
  const { module, command, function: name, interpreter } = declared;
  if (module !== undefined && !command) return { module, function: name, interpreter };
  if (!command || module !== undefined) yaml.fail(path, `a ${role} needs ${WAYS[role]}.`);
  const stray = (["function", "interpreter"] as const).find((key) => declared[key] !== undefined);
  if (stray) yaml.fail([...path, stray], `"${stray}" goes with "module", not with "command".`);
  return { command: command.map(String) };
}

/** A user's code, fingerprinted by its module, by every argument that names a file, by its `files`, and by what those load. */
export function resolveCode(yaml: YamlFile, role: Role, name: string, declared: DeclaredCode): UserCode {
  const path = [`${role}s`, name];
  const folder = resolve(dirname(yaml.file));
  const run = runOf(yaml, path, role, declared);
  const needed = "module" in run ? [run.module, ...declared.files] : declared.files;
  const absent = needed.find((file) => !isFile(resolve(folder, file)));
  if (absent !== undefined) yaml.fail(path, `there is no file "${absent}". Paths are relative to the study file.`);
  const named = [...needed, ...("command" in run ? run.command : [])]
    .map((file) => resolve(folder, file))
    .filter(isFile);
  const files = [...named, ...helpersOf(named, folder)];
  const fingerprint = hashOf([run, files.map((file) => readFileSync(file, "base64"))]);
  return { title: `${role} ${name}`, folder, run, files, fingerprint };
}

/** Refuses a generator that has keys of both a declared one and one in code. */
export function checkGeneratorKind(yaml: YamlFile, name: string): void {
  const { generators } = yaml.value as { generators: Record<string, object> };
  const keys = Object.keys(generators[name]).filter((key) => key !== "description");
  const declaring = keys.find((key) => key in generatorSchema.shape);
  const coding = keys.find((key) => !(key in generatorSchema.shape));
  if (declaring && coding)
    yaml.fail(
      ["generators", name, declaring],
      `a generator is declared or is code, so "${declaring}" does not go with "${coding}".`,
    );
  if (declaring && !keys.includes("strata")) yaml.fail(["generators", name], '"strata" is missing.');
}

export function resolveMethod(yaml: YamlFile, name: string, declared: StudyFile["methods"][string]): Method {
  if (modelNames.some((model) => model === name))
    yaml.fail(["methods", name], `"${name}" is the name of a built-in model.`);
  const code = resolveCode(yaml, "method", name, declared);
  const { heldOutOutcomes } = declared;
  const fingerprint = heldOutOutcomes ? hashOf([code.fingerprint, { heldOutOutcomes }]) : code.fingerprint;
  return { ...code, heldOutOutcomes, fingerprint };
}

/** How one of a study's own metrics is computed, and that in a sentence. */
function ownMetricOf(yaml: YamlFile, name: string, declared: StudyFile["metrics"][string]): [OwnMetric, string] {
  const { module, command, number, estimand, stratum, measure } = declared;
  const path = ["metrics", name];
  if ([module, command, number, estimand].filter((way) => way !== undefined).length !== 1)
    yaml.fail(path, `a metric needs ${WAYS.metric}.`);
  if (estimand !== undefined) {
    if (!measure) yaml.fail(path, `"estimand" needs a "measure": ${estimateMeasures.join(", ")}.`);
    const what = performanceMeasures[measure].title.toLowerCase();
    return [{ estimand, stratum, measure }, `The ${what} for ${estimand}${stratum ? ` in stratum ${stratum}` : ""}.`];
  }
  if (measure || stratum) yaml.fail(path, `"${measure ? "measure" : "stratum"}" goes with "estimand".`);
  if (number !== undefined) return [{ number }, `The number "${number}" that the method reports.`];
  const code = resolveCode(yaml, "metric", name, declared);
  return [{ code }, `The study's own metric, which ${originOf(code)} computes.`];
}

/** One of a study's own metrics: how it is computed, and how it is shown. Its column is named for its contents. */
export function resolveMetric(yaml: YamlFile, name: string, declared: StudyFile["metrics"][string]) {
  const [computed, sentence] = ownMetricOf(yaml, name, declared);
  const { title = name, description: meaning = sentence, digits } = declared;
  const column = `own@${"code" in computed ? computed.code.fingerprint : hashOf(computed)}`;
  return { computed, shown: { name, title, meaning, digits, column, own: true } satisfies StudyMetric };
}
