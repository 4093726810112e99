import { parse, View } from "vega";
import { compile } from "vega-lite";
import { expect, test } from "vitest";
import { draw } from "../../../src/report/page/draw.js";
import { studyDocument } from "../../../src/report/study/document.js";
import { scenarios } from "../../support/scenarios.js";
import { named, resultsFor, storedStudy } from "../support.js";

test("in a grid with gaps, every facet stands under its own column and beside its own row", async () => {
  const study = await storedStudy({
    generators: { B: scenarios.D2, A: scenarios.D0 },
    data: { generator: ["B", "A"], n: 30 },
    fit: { model: ["M2", "M0", "M1"] },
    report: { rows: "generator", columns: "model" },
  });
  const results = resultsFor(study);
  results.boxes[0][1].splice(4);
  const { spec } = named(studyDocument(results), "figure").rand;

  const view = await new View(parse(compile(spec).spec), { renderer: "none" }).runAsync();
  const find = (node, name) =>
    node.name?.endsWith(name) ? node.items : (node.items ?? []).flatMap((n) => find(n, name));
  const words = (node) =>
    node.text ? [node.text].flat().map((line) => String(line).trim()) : (node.items ?? []).flatMap(words);
  const header = (name, facet, side) =>
    words(find(view.scenegraph().root, name).find((item) => item[side] === facet[side])).find((word) =>
      /^[A-M]\d?$/.test(word),
    );
  const shown = find(view.scenegraph().root, "cell").flatMap((facet) => {
    const [box] = find(facet, "layer_2_marks");
    return box
      ? [
          [
            `generator=${header("row_header", facet, "y")}, model=${header("column_header", facet, "x")}`,
            box.datum.tip.split(";")[0],
          ],
        ]
      : [];
  });
  expect(shown).toHaveLength(4);
  for (const [headers, cell] of shown) expect(headers).toBe(cell);
});

test("a log axis says so, and an outlier names the flags that replay it", async () => {
  const results = resultsFor(await storedStudy({}), ["clusters"], ({ id }) => 4 ** id);
  const { svg } = await draw("clusters", named(studyDocument(results), "figure").clusters.spec);
  expect(svg).toContain("Clusters (log scale)");
  expect(svg).toContain("outlier 2.0; --cell censoring=0,model=M1 --replicate 7");
});

test("a method has one colour in every figure, also where another method has no value", async () => {
  const study = await storedStudy({ data: { generator: "D2", n: [30, 60, 90] }, fit: { model: ["M0", "M1", "M2"] } });
  const results = resultsFor(study, ["rand", "clusters"]);
  const lacks = ({ cell }) => study.cells[cell - 1].settings.model === "M0";
  results.boxes[1][1] = results.boxes[1][1].filter((box) => !lacks(box));
  for (const summary of results.summaries.filter(lacks)) summary.means.delete("clusters");

  const figures = named(studyDocument(results), "figure");
  const colours = new Set();
  for (const name of ["rand", "means-rand", "clusters", "means-clusters"]) {
    const marks = (await draw(name, figures[name].spec)).svg.match(
      /<path aria-label="n=\d+, model=M2;[^>]*"(bar|point)"[^>]*>/g,
    );
    expect(marks, name).toHaveLength(3);
    for (const mark of marks) colours.add(/ fill="(.*?)"/.exec(mark)[1]);
  }
  expect(colours.size).toBe(1);
});
