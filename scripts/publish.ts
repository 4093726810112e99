// Makes docs/published/NAME/ from a study's store: its report as a Markdown page, a few PNGs and the CSV tables.
//
//   npm run publish-reports -- [NAME …] [--results DIR] [--out DIR]
import { existsSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { readReport } from "../src/cli/write-report.js";
import { messageOf } from "../src/errors.js";
import { sum } from "../src/numeric/summaries.js";
import { packagePath } from "../src/package-path.js";
import { allBlocks, type Block } from "../src/report/page/document.js";
import { render } from "../src/report/page/render.js";
import { storePath } from "../src/store/paths.js";
import { writeFolder } from "../src/table/folder.js";
import { escapeMarkup } from "../src/table/markup.js";
import { numericColumns, shown } from "../src/table/plain-text.js";
import type { Table, Value } from "../src/table/table.js";
import { counted, withCommas } from "../src/text.js";

/** The studies that are published, each with the figures that a reader is most likely to want. */
const SHIPPED = new Map([
  ["sim-paper", ["nested-loop-rand", "means-rand-weibull", "rand-weibull", "strata-counts"]],
  ["sim-beyond", ["rand", "strata-counts", "difference-variant-learned-minus-paper"]],
  ["sim-coverage", ["zip-mu", "zip-theta"]],
  ["sim-false-strata", []],
  ["sim-further-populations", []],
  ["sim-true-strata", []],
  ["sim-membership", []],
  ["sim-false-cure", []],
  ["sim-late-entry", []],
  ["benchmark", []],
  ["sim-power", ["means-right-strata"]],
  ["sim-large", []],
  ["cohorts", []],
  ["morris", ["bias-coverage-theta", "zip-theta"]],
  ["delayed-effect", ["power-0-025", "size-0-025", "difference-model-logrank-minus-rmst"]],
  ["sim-tuning", ["rand-shortfall"]],
  ["strata-paper", ["strata-d2-under-each-model"]],
  ["uis-paper", ["block-sizes", "full-survival"]],
]);
/** Any other study gets the first so many figures that its report shows unfolded. */
const OTHER_FIGURES = 2;
/** A folded table is published only if it is this short. The CSV files have the others. */
const MOST_FOLDED_ROWS = 50;

/** Text that Markdown prints as it is. */
function escaped(text: string): string {
  return text.replace(/\s+/g, " ").replace(/[\\`*_[\]<>|&~$#]|^[-+]/g, "\\$&");
}

function tableMarkdown(table: Table): string {
  const row = (values: Value[]): string => `| ${values.map((value) => escaped(shown(value))).join(" | ")} |`;
  const rule = `|${numericColumns(table)
    .map((numeric) => (numeric ? "--:" : "---"))
    .join("|")}|`;
  return [row(table.columns), rule, ...table.rows.map(row)].join("\n");
}

/** A block as paragraphs of Markdown. Of the figures, only the `published` appear. */
function markdown(block: Block, published: Block[]): string[] {
  switch (block.kind) {
    case "heading":
      return [`${"#".repeat(block.level ?? 2)} ${escaped(block.text)}`];
    case "text":
      return [escaped(block.text)];
    case "notice":
      return [`> ${escaped(block.text)}`];
    case "code":
      return [block.text.replace(/^/gm, "    ")];
    case "list":
      return [block.items.map((item) => `- ${escaped(item)}`).join("\n")];
    case "table":
      return [...(block.caption ? [escaped(block.caption)] : []), tableMarkdown(block.table)];
    case "figure":
      return published.includes(block) ? [`![${block.name}](${block.name}.png)`, escaped(block.caption)] : [];
    case "details": {
      const kept = block.blocks.filter(
        (inner) => inner.kind !== "table" || inner.table.rows.length <= MOST_FOLDED_ROWS,
      );
      const inner = kept.flatMap((part) => markdown(part, published));
      return inner.length > 0
        ? ["<details>", `<summary>${escapeMarkup(block.summary)}</summary>`, ...inner, "</details>"]
        : [];
    }
  }
}

/** The paragraphs without the headings of sections that have lost all their contents. */
function withoutEmptySections(paragraphs: string[]): string[] {
  const depth = (paragraph = "#"): number => /^#+/.exec(paragraph)?.[0].length ?? Infinity;
  return paragraphs.filter((paragraph, i) => !paragraph.startsWith("#") || depth(paragraphs[i + 1]) > depth(paragraph));
}

function chosenFigures(study: string, blocks: Block[]): Extract<Block, { kind: "figure" }>[] {
  const names = SHIPPED.get(study);
  if (!names) return blocks.filter((block) => block.kind === "figure").slice(0, OTHER_FIGURES);
  const figures = allBlocks(blocks).filter((block) => block.kind === "figure");
  return names.map((name) => {
    const figure = figures.find((candidate) => candidate.name === name);
    if (figure) return figure;
    const known = figures.map((candidate) => candidate.name).join(", ");
    throw new Error(`scripts/publish.ts names the figure ${name}, which ${study} lacks. It has ${known}.`);
  });
}

/** Publishes one study, and returns the bytes that it takes. */
async function publish(name: string, results: string, out: string): Promise<number> {
  const report = await readReport(storePath(results, name));
  const missing = sum(report.results.summaries.map((cell) => Math.max(0, cell.planned - cell.fits - cell.failures)));
  if (missing > 0) throw new Error(`${name} lacks ${counted(missing, "fit")}. Finish it before it is published.`);

  const { title, blocks, width, files: tables = {} } = report.document;
  const files = new Map<string, string | Uint8Array>(Object.entries(tables));
  const figures = chosenFigures(name, blocks);
  for (const figure of figures) {
    const { png, warnings } = await render(figure.name, figure.spec, width);
    if (!png) throw new Error(warnings.join(" "));
    files.set(`${figure.name}.png`, png);
  }

  const links = Object.keys(tables).map((path) => `[${path.replace("tables/", "")}](${path})`);
  const example = `studies/examples/${name}.yaml`;
  const target = existsSync(packagePath(example)) ? example : name;
  const paragraphs = [
    `# ${escaped(title)}`,
    `This is an extract of the report that \`npx --no survstrata study ${target}\` writes, which has every figure, also as PDF, and LaTeX tables. The numbers are in ${links.join(", ")}.`,
    ...withoutEmptySections(blocks.flatMap((block) => markdown(block, figures))),
  ];
  files.set("README.md", `${paragraphs.join("\n\n")}\n`);
  await writeFolder(join(out, name), files);
  return sum([...files.values()].map((contents) => Buffer.byteLength(contents)));
}

try {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { results: { type: "string", default: "results" }, out: { type: "string", default: "docs/published" } },
  });
  for (const name of positionals.length > 0 ? positionals : SHIPPED.keys()) {
    const bytes = await publish(name, String(values.results), String(values.out));
    console.log(`${join(String(values.out), name)}: ${withCommas(Math.round(bytes / 1000))} kB`);
  }
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
}
