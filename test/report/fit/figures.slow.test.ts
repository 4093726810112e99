import { expect, test } from "vitest";
import { analysisBlocks } from "../../../src/report/fit/blocks.js";
import { posteriorBoxplot } from "../../../src/report/fit/parameters.js";
import { survivalCurves } from "../../../src/report/fit/survival.js";
import { draw } from "../../../src/report/page/draw.js";
import { DEFAULT_WIDTH, pixelsIn } from "../../../src/report/page/print-size.js";
import { render } from "../../../src/report/page/render.js";
import { truth } from "../../support/strata.js";
import { asEngine1, data, oneStratum, shortAnalysis } from "./analyses.js";

const analysis = await shortAnalysis(data);
const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

test.each([
  ["the paper's method", analysis, data, 13],
  ["engine 1", asEngine1(analysis), data, 13],
  ["the robust preset", await shortAnalysis(data, { preset: "robust" }), data, 11],
  ["one population", await shortAnalysis(oneStratum, { preset: "robust" }), oneStratum, 3],
])("every figure of %s draws under its prefix, no wider than a page", async (_, shown, rows, figures) => {
  const drawn = analysisBlocks(shown, rows, { prefix: "a" }).filter((block) => block.kind === "figure");
  expect(drawn).toHaveLength(figures);
  for (const { name, spec } of drawn) {
    const { svg, width } = await draw(name, spec);
    expect(name).toMatch(/^a-/);
    expect(svg).not.toMatch(/NaN|undefined/);
    expect(width, name).toBeLessThanOrEqual(pixelsIn(DEFAULT_WIDTH));
  }
});

test("every row is in the histogram and in the scatter plot", async () => {
  const drawn = (name: string) => draw(name, analysisBlocks(analysis, data).find((block) => block.name === name).spec);
  const { svg } = await drawn("stacked-histogram");
  expect([...svg.matchAll(/; (\d+) rows?"/g)].reduce((total, [, rows]) => total + Number(rows), 0)).toBe(80);
  expect(count((await drawn("scatter")).svg, /; event at /g)).toBe(80);
});

test("true strata are drawn in dashed black", async () => {
  const options = { width: 200, height: 200, truth };
  for (const spec of [survivalCurves(analysis, options), posteriorBoxplot(analysis, 0, options)]) {
    expect(count((await render("a", spec)).svg, /stroke="black"[^>]*stroke-dasharray/g)).toBe(2);
  }
});
