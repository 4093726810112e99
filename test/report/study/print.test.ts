import { describe, expect, test } from "vitest";
import { draw } from "../../../src/report/page/draw.js";
import { runWidth } from "../../../src/report/page/fonts.js";
import { toPdf } from "../../../src/report/page/pdf.js";
import { render } from "../../../src/report/page/render.js";
import { studyDocument } from "../../../src/report/study/document.js";
import { small } from "../../support/workspace.js";
import { named, readPdf, resultsFor, storedStudy } from "../support.js";

/** The pairs of level pieces of text that print over each other. */
function overprints({ texts }) {
  const boxes = texts
    .filter(({ angle }) => angle === 0)
    .flatMap(({ origin, pivot, size, runs }) =>
      runs.map((run) => {
        const [left, bottom] = [origin[0] + pivot[0] + run.x, origin[1] + pivot[1] + run.y];
        return { text: run.text, left, right: left + runWidth(run, size), top: bottom - 0.76 * size, bottom };
      }),
    );
  const meet = (a, b) => a.left < b.right - 0.1 && b.left < a.right - 0.1 && a.top < b.bottom && b.top < a.bottom;
  return boxes.flatMap((a, i) => boxes.slice(i + 1).flatMap((b) => (meet(a, b) ? [[a.text, b.text]] : [])));
}

/** The drawing fits its page at the first attempt, with legible text in embedded fonts. */
async function expectPrintable({ name, spec }, millimetres: number) {
  const drawing = await draw(name, spec);
  const pdf = readPdf(await toPdf(drawing, millimetres));
  expect(pdf.width).toBeCloseTo(millimetres, 2);
  expect(pdf.height).toBeLessThanOrEqual(240.5);
  expect(pdf.sizes.length).toBeGreaterThan(5);
  expect(Math.min(...pdf.sizes)).toBeGreaterThanOrEqual(7);
  expect([pdf.embedded, pdf.hasImage]).toEqual([pdf.fonts.length, false]);
  expect(overprints(drawing)).toEqual([]);
}

describe("at 170 mm, no text is under 7 pt and none overprints", () => {
  test.each([
    ["sim-paper", ["rand-weibull", "means-rand-weibull", "nested-loop-rand", "strata-counts"]],
    ["sim-beyond", ["rand", "means-rand", "strata-counts", "scenarios"]],
  ])("in the grid of %s", async (name, figures) => {
    const drawn = named(studyDocument(resultsFor(await storedStudy(name))), "figure");
    for (const figure of figures) await expectPrintable(drawn[figure], 170);
  });
});

test.each([170, 85])("long names wrap, and a width of %i mm is kept", async (width) => {
  const variants = ["Normalised inverse Gaussian", "Dirichlet with matched mass", "Pitman-Yor with matched mass"];
  const fit = variants.map((variant, i) => ({ variant, prior: ["nig", "dp", "py"][i] }));
  const study = await storedStudy({ data: { ...small.data, censoring: 0, n: [30, 40] }, fit, report: { width } });
  const { rand } = named(studyDocument(resultsFor(study)), "figure");
  await expectPrintable(rand, width);
  const shown = (await draw("rand", rand.spec)).texts.map(({ runs }) => runs.map(({ text }) => text).join(" "));
  expect(shown).toEqual(expect.arrayContaining(variants));
});

test("a figure that was laid out for a screen is narrowed, and not shrunk", async () => {
  const plot = {
    width: 420,
    height: 100,
    data: { values: [{ x: 1 }] },
    mark: "point",
    encoding: { x: { field: "x", type: "quantitative" } },
  };
  const { pdf, warnings } = await render("wide", { concat: [plot, plot, plot], columns: 3 });
  expect(Math.min(...readPdf(pdf).sizes)).toBeGreaterThanOrEqual(7);
  expect(warnings).toEqual([]);

  const hopeless = await render("wide", { ...plot, title: "word ".repeat(40) });
  const points = (Math.floor(10 * Math.min(...readPdf(hopeless.pdf).sizes)) / 10).toFixed(1);
  expect(hopeless.warnings).toEqual([expect.stringContaining(`is ${points} pt`)]);
});
