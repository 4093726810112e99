// Results for a study's grid without a run, and a reader of the PDFs that are drawn from them.
import { inflateSync } from "node:zlib";
import { onTestFinished } from "vitest";
import { allBlocks } from "../../src/report/page/document.js";
import { loadStudy } from "../../src/study/file/load.js";
import { definitionOf } from "../../src/study/study.js";
import { Workspace } from "../support/workspace.js";

/** A study as the store would give it: a shipped one by name, or the small one with these keys replaced. */
export async function storedStudy(study: string | object) {
  const loaded = await loadStudy(typeof study === "string" ? study : new Workspace(study).path("studies/s.yaml"));
  const cells = loaded.cells.map((cell, i) => ({ ...cell, id: i + 1, planned: 20 }));
  return { ...definitionOf(loaded), cells, engine: 2 };
}

/** Results in which a cell's mean of every metric is `meanOf` it, with an SE of 0.004 from 20 fits. */
export function resultsFor(study, metrics = ["rand"], meanOf = ({ id }) => 0.5 + (id % 37) / 100) {
  const box = (cell) => {
    const median = meanOf(cell);
    const [lower, q1, q3, upper] = [0.8, 0.9, 1.1, 1.2].map((share) => share * median);
    return { cell: cell.id, fits: 20, lower, q1, median, q3, upper, outliers: [median / 2], outlierReplicates: [7] };
  };
  const summaries = study.cells.map((cell) => ({
    cell: cell.id,
    fits: 20,
    failures: 0,
    planned: 20,
    failureRate: { mean: 0, se: 0 },
    means: new Map(metrics.map((metric) => [metric, { mean: meanOf(cell), se: 0.004, count: 20 }])),
  }));
  return {
    study,
    summaries,
    tableMetrics: metrics,
    boxes: metrics.map((metric) => [metric, study.cells.map(box)]),
    strataCounts: study.cells.flatMap(({ id }) => [
      { cell: id, truth: 3, strata: 3, fits: 15 },
      { cell: id, truth: 3, strata: 1 + (id % 2) * 11, fits: 5 },
    ]),
    differences: [],
    coverage: [],
    rejections: [],
    pooledCoverage: [],
    intervals: [],
    byReplicate: [],
    expectations: [],
    analyses: [],
    failures: [],
    warnings: [],
    numbers: [],
    software: [],
    contributions: [],
  };
}

/** A document's blocks of one kind, by name. */
export function named(document, kind: "figure" | "table") {
  const blocks = allBlocks(document.blocks).filter((block) => block.kind === kind && block.name);
  return Object.fromEntries(blocks.map((block) => [block.name, block]));
}

/** A PDF's page in millimetres, the size on paper of each piece of its text in points, and its fonts. */
export function readPdf(pdf: Buffer) {
  const raw = pdf.toString("latin1");
  const [width, height] = /MediaBox \[0 0 (\S+) (\S+?)\]/
    .exec(raw)
    .slice(1)
    .map((points) => (Number(points) * 25.4) / 72);
  const contents = /\/Contents (\d+) 0 R/.exec(raw)[1];
  const stream = new RegExp(`\\n${contents} 0 obj.*?stream\\n(.*?)\\nendstream`, "s").exec(raw)[1];

  // Follows the scale of the graphics state through every save, restore and transformation.
  const scales = [1];
  const sizes = [];
  for (const line of inflateSync(Buffer.from(stream, "latin1")).toString().split("\n")) {
    const words = line.split(" ");
    const [a, b, c, d] = words.map(Number);
    if (line === "q") scales.push(scales.at(-1));
    if (line === "Q") scales.pop();
    if (line.endsWith(" cm")) scales[scales.length - 1] *= Math.sqrt(Math.abs(a * d - b * c));
    if (line.endsWith(" Tf")) sizes.push(b * scales.at(-1));
  }
  const fonts = [...raw.matchAll(/\/BaseFont \/(\S+)/g)].map((match) => match[1]);
  const embedded = raw.match(/\/FontFile\d?/g)?.length ?? 0;
  return { width, height, sizes, fonts: [...new Set(fonts)], embedded, hasImage: raw.includes("/Subtype /Image") };
}

/** Sets an environment variable for one test. */
export function withVariable(name: string, value: string): void {
  process.env[name] = value;
  onTestFinished(() => void delete process.env[name]);
}
