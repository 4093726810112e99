// Paired differences between two levels of a fit setting.

import { extent, mean } from "../../numeric/summaries.js";
import type { Differences } from "../../store/differences.js";
import { metricOf } from "../../study/metrics/metrics.js";
import type { Table, Value } from "../../table/table.js";
import { fixed, withCommas } from "../../text.js";
import { attempted, type Block, type Blocks, folded, present, prose, text } from "../page/document.js";
import { dotSpecs, MOST_DOTS } from "./figures/dots.js";
import { pointOf } from "./figures/quantity.js";
import { TEST_AXIS } from "./names.js";
import { commonDigits, countNote, withCount, withSe } from "./numbers.js";
import type { Page } from "./page.js";

/** With more metrics than these, each has rows of its own, and no column. */
const MOST_COLUMNS = 7;

/** A comparison in words: "model: M2 minus M1 (n=150)". */
export function differencesTitle({ names }: Page, { comparison }: Differences): string {
  const { levels, where } = comparison;
  const axis = comparison.ofTests ? TEST_AXIS : comparison.axis;
  const slice = names.slice(where);
  const [first, second] = levels.map((level) => names.level(axis, level));
  return `${names.axis(axis)}: ${first} minus ${second}${slice && ` (${slice})`}`;
}

/** The differences ± 1 SE, for a reader. A column has its metric's decimals at least, and more if its SEs need them. */
export function differencesTable({ study, names }: Page, { axes, metrics, rows }: Differences): Table {
  const digits = metrics.map((metric, j) => {
    const usual = metricOf(study, metric).digits;
    const column = rows.map(({ means }) => means[j]);
    return Math.max(usual, commonDigits(column, usual) - 1);
  });
  const keys = axes.map((axis) => names.axis(axis));
  const paired = rows.filter(({ means }) => means.some(({ count }) => count > 0));
  if (metrics.length > MOST_COLUMNS) {
    const rowsOf = (name: string, j: number): Value[][] =>
      paired.map((row) => {
        const difference = row.means[j];
        return [names.metric(name), ...names.levels(row, axes), difference.count, withSe(difference, digits[j])];
      });
    return { columns: ["metric", ...keys, "pairs", "Δ"], rows: metrics.flatMap(rowsOf) };
  }
  return {
    columns: [...keys, "pairs", ...metrics.map((name) => `Δ ${names.metric(name)}`)],
    rows: paired.map((row) => {
      const pairs = Math.max(...row.means.map(({ count }) => count));
      return [...names.levels(row, axes), pairs, ...row.means.map((mean, j) => withCount(mean, digits[j], pairs))];
    }),
  };
}

/** A row for each pair of cells and a plot for each metric. */
function differencesSpecs(page: Page, { axes, metrics, rows }: Differences): object[] {
  const { study, names } = page;
  const labels = rows.map((row) => ({ label: names.phrases(row, axes) || "all" }));
  const panels = metrics.map((name, j) => {
    const shown = { title: `Δ ${names.metric(name)}`, digits: metricOf(study, name).digits, guides: [0] };
    return { ...shown, points: rows.map(({ means }, i) => pointOf(shown, means[j], labels[i].label, "pair")) };
  });
  return dotSpecs(page, labels, panels);
}

/** For each slice and metric, the mean of the conditions' differences, and the lowest and the highest of them. */
function averagesTable(page: Page, name: string, title: string, differences: Differences): Blocks {
  const { study, names } = page;
  const { axes, metrics, averages } = differences;
  if (averages.length === 0) return [];

  const rows = metrics.flatMap((metric, j) =>
    averages.map(({ slice, members }) => {
      const keys = [slice, names.metric(metric)];
      const found = members.flatMap((row) => {
        const value = row.means[j].mean;
        return value === null ? [] : [{ value, where: names.levels(row, axes).filter(Boolean).join(", ") }];
      });
      const count = found.length < members.length ? `${found.length} of ${members.length}` : String(found.length);
      if (found.length === 0) return [...keys, count, null, null, null];

      // A mean of several conditions is more precise than one of them, so the table has a further decimal.
      const { digits } = metricOf(study, metric);
      found.sort((a, b) => a.value - b.value);
      const ends = [found[0], found[found.length - 1]].map(
        ({ value, where }) => `${fixed(value, digits + 1)}${where && ` (${where})`}`,
      );
      return [...keys, count, fixed(mean(found.map(({ value }) => value)), digits + 1), ...ends];
    }),
  );
  const columns = ["over", "metric", "conditions", "mean Δ", "lowest Δ", "highest Δ"];
  return page.table(
    [name, "averages"],
    2,
    { columns, rows },
    `${title}. Each condition's mean difference counts once.`,
  );
}

/** What to say in place of the differences that there are not. */
export function lackingWords({ metrics, lacking }: Differences): string[] {
  return lacking.length > 0 || metrics.length > 0
    ? lacking
    : ["No pair of fits has a metric, an estimand or a test in common."];
}

/** A comparison's plot and table. `name` is that of its files. */
export function differencesBlocks(page: Page, name: string, differences: Differences): Block[] {
  const title = differencesTitle(page, differences);
  if (differences.metrics.length === 0) return [text(`${title}. ${lackingWords(differences).join(" ")}`)];

  const paired = differences.rows.filter(({ means }) => means.some(({ count }) => count > 0));
  const drawn = { ...differences, rows: paired.slice(0, MOST_DOTS) };
  const cut =
    paired.length > MOST_DOTS && `The first ${MOST_DOTS} of ${paired.length} are shown; tables/${name}.csv has all.`;
  const pairs = extent(drawn.rows.flatMap(({ means }) => means.flatMap(({ count }) => count || [])));
  const counts = [...new Set(pairs)].map(withCommas).join(" to ");
  const meaning = `Mean differences on the same ${counts} data sets, with 95% t intervals for their Monte Carlo error.`;
  const contents = differencesTable(page, drawn);
  const note = `${title}. Mean differences on the same data sets, ± 1 Monte Carlo SE.${countNote(contents.rows, "pairs")}`;
  const table = page.table([name], contents.columns.lastIndexOf("pairs"), contents, note, cut);
  const figures = (): Block[] =>
    differencesSpecs(page, drawn).map((spec) =>
      page.figure({ file: [name], title, spec, caption: prose(meaning, cut) }),
    );
  return present<Block>(
    averagesTable(page, name, title, differences),
    attempted(`The figure "${title}"`, figures),
    folded("The same differences as a table", table),
  );
}
