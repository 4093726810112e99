// The section on tests: their size and their power.

import { sum } from "../../numeric/summaries.js";
import type { StoredCell } from "../../store/stored-study.js";
import type { StudyResults } from "../../store/study-results.js";
import { significanceOf } from "../../study/metrics/derived-metrics.js";
import { counted } from "../../text.js";
import { attempted, type Block, folded, notice, prose, section, text } from "../page/document.js";
import { dotFigures } from "./figures/dots.js";
import { meansGroups } from "./figures/means.js";
import type { Quantity } from "./figures/quantity.js";
import { numericAxisOf } from "./layout.js";
import { type Figure, Page } from "./page.js";
import { methodTable } from "./tables/method-table.js";
import { asMean, rejectionsTable, type TestGrid, testGridOf } from "./tables/rejections.js";

const MOST_CURVES = 12;

/** At one level: power curves if the grid has a numeric axis, or else dots; and the size on a scale of its own. */
function levelFigures({ grid, rateOf }: TestGrid, level: number): [power: Figure[], size: Figure[]] {
  const page = new Page(grid);
  const knowsSize = grid.cells.some((cell) => rateOf(cell, level)?.rate === "Size");
  const rate: Quantity = {
    name: `rejection ${level}`,
    title: `Rejection rate at ${level}`,
    digits: 3,
    isShare: true,
    guides: [level],
    meanOf(cell) {
      const row = rateOf(cell, level);
      return row?.rejection == null ? undefined : { ...asMean(row), ringed: row.rate === "Size" };
    },
  };
  const sizeOf = (cell: StoredCell) => (rate.meanOf(cell)?.ringed ? rate.meanOf(cell) : undefined);
  const size: Quantity = { ...rate, title: `Size at ${level}`, meanOf: sizeOf };

  const line = " The dashed line is the level, which a test's size should not exceed.";
  const rings = knowsSize ? " A ring marks the size, where the null hypothesis holds." : "";
  const x = numericAxisOf(grid, 2);
  const groups = x ? meansGroups(page, rate, x) : [];
  const curves = groups
    .slice(0, MOST_CURVES)
    .flatMap((group) => group.figures())
    .map((figure) => ({
      ...figure,
      file: ["power", String(level), ...figure.file.slice(2)],
      caption: figure.caption + line + rings,
    }));
  const isAllSize = grid.cells.every((cell) => rate.meanOf(cell)?.ringed !== false);
  const power =
    curves.length > 0 || isAllSize ? curves : dotFigures(page, ["power", String(level)], rate.title, [rate], line);
  return [power, dotFigures(page, ["size", String(level)], "Size under the null hypothesis", [size], line)];
}

/** The section, if any fit gave a test. */
export function testsBlocks(page: Page, { study, summaries, rejections, coverage }: StudyResults): Block[] {
  if (rejections.length === 0) return [];
  const tests = testGridOf(study, rejections, coverage);
  const levels = significanceOf(study);
  const [first, ...others] = levels.map((level) =>
    attempted(`The power at ${level}`, () => page.firstOfEach(levelFigures(tests, level))),
  );

  const atFirst = rejections.filter(({ significance }) => significance === levels[0]);
  const missing = sum(atFirst.map(({ cell, tested }) => summaries[cell - 1].fits - tested));
  const words = `${counted(missing, "p-value is", "p-values are")} missing. The rates are of the others, which biases them if that depends on the data.`;
  const isTold = tests.grid.cells.every((cell) => tests.rateOf(cell, levels[0])?.rate !== "Rejection rate");
  const advice = !isTold && "To tell size from power, give the study's report a nullHypothesis.";
  return section("Size and power", [
    missing > 0 && notice(words),
    first,
    methodTable(page, rejectionsTable(page, tests)),
    others.map((blocks, i) => folded(`The figures at ${levels[i + 1]}`, blocks)),
    text(prose("tables/tests.csv has every rate.", advice)),
  ]);
}
