// docs/settings.md, written from the table of settings and from the table of options for reading a table.
import { z } from "zod";
import { type OptionKind, type TableOption, tableOptions } from "../src/input/option-table.js";
import { allowedValues } from "../src/settings/options.js";
import { flagOf, type Level, nameSchema } from "../src/settings/setting.js";
import { dataSettingNames, fitSettingNames, type SettingName, settingTable } from "../src/settings/table.js";

const code = (word: string): string => `\`${word}\``;

function table(header: string[], rows: string[][]): string {
  const line = (cells: string[]): string => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [line(header), `|${"---|".repeat(header.length)}`, ...rows.map(line)].join("\n");
}

function levelText(level: Level | null | undefined): string {
  if (level == null) return "";
  return typeof level === "number" ? String(level) : code(String(level));
}

/** The values that a setting allows, with its words set as code and its large limits short. */
function valuesText(schema: z.ZodType): string {
  const words = allowedValues(schema);
  // A limit that the value itself may not reach.
  const isOpen = schema instanceof z.ZodNumber && !schema.safeParse(schema.minValue).success;
  return (isOpen ? words.replace(/from (\S+) to/, "above $1, up to") : words)
    .replace(/one of (.+?)(?=, or |$)/g, (_, list: string) => list.split(", ").map(code).join(", "))
    .replace(/"([^"]+)"/g, (_, word: string) => code(word))
    .replace("some text", "a name")
    .replace(/\b1(0{6,})\b/g, (_, zeros: string) => `1e${zeros.length}`)
    .replace("e+", "e");
}

/** A condition such as "prior: nig or dp", with its settings and levels set as code. */
function conditionText(words: string): string {
  const levels = (list: string): string => list.split(" or ").map(code).join(" or ");
  return words
    .replace(/(\w+): (\w+)(?: or (\w+(?: or \w+)*))?/g, (_, name, first, rest) =>
      rest ? `${code(`${name}: ${first}`)} or ${levels(rest)}` : code(`${name}: ${first}`),
    )
    .replace(/"(\w+)"/g, (_, name) => code(name));
}

/** A setting's help, its limits and when it applies. */
function meaning(name: SettingName): string {
  const { help, schema, applies, fit } = settingTable[name];
  const sentences = schema === nameSchema ? [help] : [help, `Values: ${valuesText(schema)}.`];
  if (fit?.schema) sentences.push(`In \`fit\`: ${valuesText(fit.schema)}.`);
  if (applies) sentences.push(`Only with ${conditionText(applies.words((other) => `${other}:`))}.`);
  return sentences.join(" ");
}

function dataRow(name: SettingName): string[] {
  return [code(name), levelText(settingTable[name].default), meaning(name)];
}

function fitRow(name: SettingName): string[] {
  const { default: inStudy, fit, robust } = settingTable[name];
  const inFit = fit?.defaultInWords ?? levelText(fit?.default ?? inStudy);
  const defaults = inFit === levelText(inStudy) ? inFit : `${levelText(inStudy)}; in \`fit\`, ${inFit}`;
  return [code(name), defaults, levelText(robust), `${meaning(name)}${fit ? "" : " Not in `fit`."}`];
}

const KINDS: Record<OptionKind, string> = {
  column: "a column",
  columns: "a list of columns",
  alternatives: "one column or several",
  value: "a value",
  values: "a list of values",
  columnValues: "text; may be repeated",
  switch: "a switch",
  resolution: "a number, `auto` or `none`",
};

function optionRow([name, entry]: [string, TableOption]): string[] {
  const isFlag = entry.flag !== false || name in settingTable;
  const takes = entry.kind === "choice" ? entry.choices.map(code).join(" or ") : KINDS[entry.kind];
  return [code(name), isFlag ? code(flagOf(name)) : "", takes, `${entry.help}.`];
}

export function settingsPage(): string {
  return `# Settings

<!-- \`npm run schema\` writes this page from src/settings/ and src/input/option-table.ts. Its prose is in scripts/settings-page.ts. -->

A _setting_ says how data are made or how a model is fitted. It has one name in a [study file](study-files.md) and in
[the library](library.md), such as \`burnIn\`, and the command [\`fit\`](fit.md) takes it as a flag, such as \`--burn-in\`. One
that is true by default is turned off as in \`--no-standardize\`.

## Data

These go under \`data\` in a study file. [Generators](generators.md#censoring) explains censoring, rounding and visits, and
[Study files](study-files.md#held-out-rows) explains held-out rows.

${table(["setting", "default", "meaning"], dataSettingNames.map(dataRow))}

## Model and sampler

These go under \`fit\` in a study file, and are the flags of the command \`fit\` and the options of \`stratify\`.
[The model](model.md) defines their terms. A study's defaults are those of the paper's simulations, and the command's suit
the analysis of one table, so a few differ.

Under the preset \`robust\`, a setting with an entry in that column has that value for its default.

${table(["setting", "default", "under `robust`", "meaning"], fitSettingNames.map(fitRow))}

## Table options

These say how to read a table of your own. They are flags of the command \`fit\`, keys of an entry under a study's \`datasets\`,
and options of \`readSurvivalTable\`. On the command line, commas part the items of a list. [Tables](tables.md) has their rules,
with examples.

${table(["key", "flag", "takes", "meaning"], tableOptions.map(optionRow))}
`;
}
