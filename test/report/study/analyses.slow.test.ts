import { expect, test } from "vitest";
import { readReport } from "../../../src/cli/write-report.js";
import { allBlocks } from "../../../src/report/page/document.js";
import { runStudy } from "../../../src/run/run-study.js";
import { loadStudy } from "../../../src/study/file/load.js";
import { InProcess } from "../../support/in-process.js";

test("each full analysis shows its verdict, and only a refit is said to take the partition as known", async () => {
  const space = new InProcess({
    replicates: 1,
    data: { generator: "D2", n: 40 },
    fit: { inference: "full", intervals: ["refit", "chain"], iterations: 300, burnIn: 100 },
    report: { analyses: ["refit", "chain"].map((intervals) => ({ title: intervals, where: { intervals } })) },
  });
  const study = await loadStudy(space.path("studies/s.yaml"));
  const { store } = await runStudy(study, { results: space.path("results"), workers: 1 });
  const blocks = allBlocks((await readReport(store)).document.blocks);

  const { rows } = blocks.find(({ table }) => table?.columns.join() === "cell,verdict").table;
  expect(rows.map(([, sentence]) => /^There is \w+ evidence for/.test(sentence))).toEqual([true, true]);
  const captions = blocks.filter(({ name }) => /^strata-(refit|chain)$/.test(name)).map(({ caption }) => caption);
  expect(captions.map((caption) => caption.includes("partition as known"))).toEqual([true, false]);
});
