import type { z } from "zod";
import { cached } from "../../collections.js";
import { InputError, likelyMeant, ourWordsFor, suggest } from "../../errors.js";
import { brokenLimit } from "./generator.js";
import { jsonSchema, type StudyFile, studySchema } from "./schema.js";
import type { Path, YamlFile } from "./yaml-file.js";

const MOST_SHOWN = 8;

const CURED_HINT = 'write cured: { fraction: 0.3 } in a generator, beside "strata".';

type Issue = z.core.$ZodIssue;

interface SchemaNode {
  properties?: Record<string, SchemaNode>;
  additionalProperties?: SchemaNode | boolean;
  items?: SchemaNode;
  anyOf?: SchemaNode[];
  oneOf?: SchemaNode[];
}

/** The keys that are valid at each place, such as "fit" or "generators.*.strata". List positions are left out. */
function keysByPlace(node: SchemaNode, place: string[] = [], places = new Map<string, Set<string>>()): typeof places {
  for (const [key, child] of Object.entries(node.properties ?? {})) {
    cached(places, place.join("."), () => new Set()).add(key);
    keysByPlace(child, [...place, key], places);
  }
  if (typeof node.additionalProperties === "object") keysByPlace(node.additionalProperties, [...place, "*"], places);
  for (const child of [node.items ?? [], node.anyOf ?? [], node.oneOf ?? []].flat()) keysByPlace(child, place, places);
  return places;
}

/** Where a key that is not valid here belongs, if it is valid anywhere nearby. */
function homeOf(key: string, places: Map<string, Set<string>>, section: string): string | undefined {
  const homes = [...places].filter(([, keys]) => keys.has(key)).map(([place]) => place);
  const home =
    homes.find((place) => /^(|data|fit)$/.test(place)) ?? homes.find((place) => place.split(".")[0] === section);
  if (home === undefined) return undefined;
  return home ? `under "${home}"` : "at the top level";
}

function unknownKey(path: Path, key: string): string {
  const places = keysByPlace(jsonSchema("inline"));
  const steps = path.filter((step) => typeof step === "string");
  const exact = steps.join(".");
  const here = places.has(exact) ? exact : [steps[0], "*", ...steps.slice(2)].join(".");
  const valid = [...(places.get(here) ?? [])];
  if (valid.includes(key)) return `"${key}" does not go with this distribution.`;
  if (key === "share" && here.endsWith(".cured")) return 'a cured stratum has a "fraction" of all rows, not a "share".';
  if (key === "cured" && steps[0] === "generators") return CURED_HINT;
  if (key === "with" || key === "parameters") return 'parameters go under "with", in "data" or in "fit".';
  const home = homeOf(key, places, steps[0]);
  if (home) return `"${key}" does not belong here, but ${home}. Check its indentation.`;

  const meant = likelyMeant(key, valid);
  if (meant === "variance" && /^s/i.test(key))
    return `unknown key "${key}". Did you mean "variance"? That is the square of the standard deviation.`;
  if (meant) return `unknown key "${key}". ${suggest(key, valid)}`;
  const elsewhere = ourWordsFor(key).find((word) => homeOf(word, places, steps[0]));
  if (elsewhere)
    return `unknown key "${key}". Did you mean "${elsewhere}"? That goes ${homeOf(elsewhere, places, steps[0])}.`;
  const ownHint = valid.includes("with") ? ' A parameter of your own goes under "with".' : "";
  return `unknown key "${key}".${ownHint} ${suggest(key, valid)}`;
}

/** A value that fits no branch of a union is judged by the branch of its own shape, or else by the first. */
function flatten(issues: readonly Issue[], prefix: Path = []): Issue[] {
  return issues.flatMap((issue) => {
    const path = [...prefix, ...issue.path];
    if (issue.code === "invalid_key") return flatten(issue.issues, path);
    if (issue.code !== "invalid_union" || issue.errors.length === 0) return [{ ...issue, path }];

    const branches = issue.errors.map((branch) => flatten(branch, path));
    const atTop = (branch: Issue[]): Issue[] => branch.filter((inner) => inner.path.length === path.length);
    const hasShape = (branch: Issue[]): boolean =>
      !atTop(branch).some(({ code }) => /^invalid_(type|value)$/.test(code));
    const alike = branches.find(hasShape);
    const spelled = branches.find(([first]) => first.code === "invalid_value" && typeof first.input === "string");
    return alike ?? spelled ?? branches[0];
  });
}

const KINDS: Record<string, string> = {
  int: "a whole number",
  object: "a block of keys",
  record: "a block of names",
  array: "a list",
  string: "text",
  boolean: "true or false",
};

function shown(input: unknown): string {
  if (input === null) return "empty";
  if (Array.isArray(input)) return "a list";
  if (typeof input === "object") return "a block";
  return typeof input === "string" ? JSON.stringify(input) : String(input);
}

function describe(issue: Issue): string {
  const key = `"${String(issue.path.findLast((step) => typeof step === "string") ?? "the file")}"`;
  const { input } = issue;
  const given = shown(input);
  if (input === undefined && issue.code !== "invalid_union") return `${key} is missing.`;
  if (issue.code === "invalid_type" && issue.path.at(-1) === "cured") return CURED_HINT;
  if (issue.code === "invalid_type" && issue.path.at(-2) === "correlation")
    return '"correlation" is one number, { autoregressive: value }, or a matrix as a list of rows.';
  const commas =
    typeof input === "string" && /\w,\s*\w/.test(input) ? " Write a list as [a, b], and decimals with a point." : "";
  switch (issue.code) {
    case "invalid_value":
      return `${key} cannot be ${given}. ${suggest(String(input), issue.values.map(String))}${commas}`;
    case "invalid_type":
      return `${key} must be ${KINDS[issue.expected] ?? `a ${issue.expected}`}, but is ${given}.${commas}${input === null ? " Check the indentation of the lines below." : ""}`;
    case "invalid_union": {
      const word = String((input as Record<string, unknown>).distribution ?? "");
      return `${key} ${word ? `cannot be "${word}"` : "is missing"}. ${suggest(word, ["normal", "uniform", "bernoulli"])}`;
    }
    case "too_small":
    case "too_big":
      if (Array.isArray(input)) return `the length of ${key} must be ${brokenLimit(issue)}.`;
      return `${key} must be ${brokenLimit(issue)}, but is ${given}.`;
    default:
      return `${key}: ${issue.message}.${commas}`;
  }
}

/** Checks a file against the schema. Every mistake names its line and, for a word, the one that was probably meant. */
export function parseStudyFile(yaml: YamlFile): StudyFile {
  const result = studySchema.safeParse(yaml.value, { reportInput: true });
  if (result.success) return result.data;
  const issues = flatten(result.error.issues);
  const unknown = issues.flatMap((issue) =>
    issue.code === "unrecognized_keys"
      ? issue.keys.map((key) => yaml.at([...issue.path, key], unknownKey(issue.path, key)))
      : [],
  );
  // A misspelled key would be reported a second time, as a missing one.
  const others = issues.filter(
    ({ code, input }) => code !== "unrecognized_keys" && (input !== undefined || unknown.length === 0),
  );
  const messages = [...new Set([...unknown, ...others.map((issue) => yaml.at(issue.path, describe(issue)))])];
  throw new InputError(messages.slice(0, MOST_SHOWN).join("\n"));
}
