import { expect, test } from "vitest";
import { attempted } from "../../../src/report/page/document.js";
import { render } from "../../../src/report/page/render.js";
import { writeDocument } from "../../../src/report/page/write.js";
import { studyDocument } from "../../../src/report/study/document.js";
import { Workspace } from "../../support/workspace.js";
import { named, resultsFor, storedStudy } from "../support.js";

/** A flat bar that lies some 10¹¹ pixels off its axis, on which resvg aborts. */
const offItsAxis = {
  height: 190,
  data: { values: [{ from: 0.855769, to: 0.855769 }] },
  mark: { type: "bar", size: 30, fillOpacity: 0.6, stroke: "black", strokeWidth: 0.7 },
  encoding: {
    y: {
      field: "from",
      type: "quantitative",
      scale: { domain: [0.8557693561998521, 0.8557693561998527], nice: false, zero: false },
    },
    y2: { field: "to" },
  },
};

test("a figure that fails, even by aborting the rasteriser, costs only itself and says so", async () => {
  const space = new Workspace();
  const specs = {
    aborts: offItsAxis,
    throws: { mark: "no such mark" },
    sound: { data: { values: [{}] }, mark: "point" },
  };
  const blocks = [
    ...attempted("The zip plot", () => [].at(0).spec),
    ...Object.entries(specs).map(([name, spec]) => ({ kind: "figure", name, spec, caption: "" })),
  ];
  const warnings = [];
  await writeDocument(space.path("out"), { title: "", blocks }, (warning) => warnings.push(warning));

  const lost = ["The zip plot", "The PNG of aborts", "The figure throws"].map((what) => `${what} could not be drawn`);
  const page = space.read("out/index.html");
  for (const words of lost) for (const said of [warnings.join(), page]) expect(said).toContain(words);
  const files = ["aborts.png", "aborts.svg", "throws.svg", "sound.png"];
  expect(files.map((file) => space.has(`out/figures/${file}`))).toEqual([false, true, false, true]);
  expect(files.map((file) => page.includes(file))).toEqual([false, true, false, true]);
});

test("a metric whose values differ by rounding error alone is drawn whole", async () => {
  const results = resultsFor(await storedStudy({}), ["nmi"]);
  for (const box of results.boxes[0][1]) {
    const value = 0.8557693561998521 + 2e-16 * box.cell;
    Object.assign(box, { lower: value, q1: value, median: value, q3: value, upper: value, outliers: [] });
  }
  const { png, warnings } = await render("nmi", named(studyDocument(results), "figure").nmi.spec);
  expect([png.length > 0, warnings]).toEqual([true, []]);
});
