// A sample from each generator: log time against the first covariate, above its histogram.

import { Random } from "../../../numeric/random.js";
import { extent, rounded } from "../../../numeric/summaries.js";
import { type Generator, generate } from "../../../survival/generator.js";
import { palette, quantitative } from "../../page/chart.js";
import { type Block, prose } from "../../page/document.js";
import { inPieces, wrap } from "../../page/wrap.js";
import { arrange, axisTitle, colourBy, FONT, GAP, indices, legendAbove, rowPoint } from "../figures/panels.js";
import type { Page } from "../page.js";

const ROWS = 150;
const BINS = 28;
const MOST_DRAWN = 12;
const MOST_DOWN = 3;
/** What each plot's own upright axis takes. */
const AXIS = 48;

/** A generator under the name that the page gives it. */
export interface Scenario {
  title: string;
  generator: Generator;
}

/** The rows of each stratum in each of some equal bins, which leave an empty one at each end. */
function histogram(points: { time: number; stratum: number }[]): { domain: number[]; bars: object[] } {
  const [low, high] = extent(points.map(({ time }) => time));
  const step = (high - low) / (BINS - 2) || 1;
  const edge = (bin: number): number => rounded(low + (bin - 1) * step, 6);
  const bars = new Map<string, { time: number; end: number; stratum: number; rows: number }>();
  for (const { time, stratum } of points) {
    const bin = Math.min(BINS - 2, 1 + Math.floor((time - low) / step));
    const bar = bars.get(`${bin} ${stratum}`) ?? { time: edge(bin), end: edge(bin + 1), stratum, rows: 0 };
    bars.set(`${bin} ${stratum}`, { ...bar, rows: bar.rows + 1 });
  }
  return { domain: [edge(0), edge(BINS)], bars: [...bars.values()] };
}

function scenarioSpec({ title, generator }: Scenario, seed: string, width: number, color: object): object {
  const { data, truth } = generate(generator, ROWS, new Random(`${seed} scenario`));
  const { covariates } = data;
  const seen = [...data.y.keys()].filter((row) => Number.isFinite(data.y[row]));
  const points = seen.map((row) => ({ ...rowPoint(data, row), stratum: truth[row] % palette.length }));
  const { domain, bars } = points.length > 0 ? histogram(points) : { domain: [0, 1], bars: [] };

  const x = { ...quantitative("time"), scale: { domain, nice: false, zero: false } };
  const upright = (field: string, words: string, height: number, tickCount: number) => ({
    ...quantitative(field),
    axis: { ...axisTitle(words, height), tickCount, minExtent: 26, aria: false },
  });
  const scatter = () => ({
    width,
    height: 115,
    data: { values: points },
    mark: { type: "circle", size: 18, opacity: 0.85, aria: false },
    encoding: {
      x: { ...x, axis: { title: null, labels: false, ticks: false, tickCount: 4 } },
      y: { ...upright("covariate", covariates[0], 115, 4), scale: { padding: 6, nice: false } },
      color,
    },
  });
  const counts = {
    width,
    height: 60,
    data: { values: bars },
    mark: { type: "bar", aria: false, binSpacing: 0.5 },
    encoding: {
      x: { ...x, bin: "binned", axis: { ...axisTitle("log time", width), tickCount: 4, grid: true } },
      x2: { field: "end" },
      y: upright("rows", "rows", 60, 2),
      color,
    },
  };
  return {
    title: { text: wrap(title, width, FONT.label, true), anchor: "middle", fontSize: FONT.label, offset: 4 },
    spacing: 6,
    vconcat: covariates.length > 0 ? [scatter(), counts] : [counts],
  };
}

/** The figures of some generators' uncensored samples, coloured by true stratum. */
export function scenarioFigures(page: Page, scenarios: Scenario[]): Block[] {
  const drawn = scenarios.slice(0, MOST_DRAWN);
  if (drawn.length === 0) return [];
  const most = Math.max(...drawn.map(({ generator }) => generator.strata.length));
  const strata = Array.from({ length: Math.min(most, palette.length) }, (_, j) => `stratum ${j + 1}`);
  const color = colourBy("stratum", indices(strata), legendAbove(strata, page.width));
  const { columns, width } = arrange(drawn.length, page.width, 115 + AXIS);

  const which = drawn.length < scenarios.length ? `of the first ${drawn.length} generators` : "generator";
  const caption = prose(
    `One sample of ${ROWS} rows from each ${which}, before censoring.`,
    drawn.some(({ generator }) => generator.cured) && "Cured rows have no time, and are left out.",
    most > palette.length && `The colours repeat after ${palette.length} strata.`,
  );
  const plots = drawn.map((scenario) => scenarioSpec(scenario, page.study.seed, width - AXIS, color));
  return inPieces(plots, columns * MOST_DOWN).map((concat) =>
    page.figure({ file: ["scenarios"], title: "The true strata", spec: { columns, spacing: GAP, concat }, caption }),
  );
}
