// How a study's data sets are made, in words.

import { groupBy } from "../../../collections.js";
import { extent } from "../../../numeric/summaries.js";
import { defaults } from "../../../settings/table.js";
import type { CellSummary } from "../../../store/aggregates.js";
import type { StoredCell, StoredStudy } from "../../../store/stored-study.js";
import { describeGenerator, describeObservation } from "../../../study/data/describe-data.js";
import { levelsOn } from "../../../study/grid/levels.js";
import { declaredGeneratorOf, type Part } from "../../../study/study.js";
import { counted, either, listed, percent } from "../../../text.js";
import { type Blocks, folded, list, prose, text } from "../../page/document.js";
import { combinations, dataAxesOf } from "../layout.js";
import type { Page } from "../page.js";
import { type Scenario, scenarioFigures } from "./scenarios.js";

const MOST_DESCRIBED = 60;
const MOST_MECHANISMS = 12;

/** The study's own words on a generator, a dataset or a method, and where its code or its data are. */
export function partWords(part: Part | undefined, origin: string): string {
  return prose(part?.description?.trim().replace(/[^.!?]$/, "$&."), part?.origin && `${origin} ${part.origin}.`);
}

/** Each declared generator that the study uses, once for each set of its parameters. */
function declaredGenerators({ study, names }: Page): (Scenario & { name: string | null })[] {
  const axes = ["generator", ...(study.parameters?.data ?? []).filter((name) => study.axes.includes(name))];
  return combinations(study.cells, axes).firsts.flatMap((cell) => {
    const generator = declaredGeneratorOf(study, cell.settings);
    return generator ? { name: cell.settings.generator, title: names.phrases(cell, axes), generator } : [];
  });
}

function sources(page: Page): string[] {
  const { study, names } = page;
  const declared = declaredGenerators(page);
  const generators = levelsOn(study.cells, "generator").flatMap((name) => {
    const words = partWords(study.parts?.generators[String(name)], "Its rows are drawn by");
    const own = declared.filter((entry) => entry.name === name);
    if (own.length === 0) return [`${names.level("generator", name)}: ${words}`];
    return own.map(({ title, generator }) => `${title}: ${prose(words, describeGenerator(generator))}`);
  });
  const datasets = levelsOn(study.cells, "dataset").map((name) => {
    const words = partWords(study.parts?.datasets[String(name)], "Its rows are read from");
    return `${names.level("dataset", name)}: ${words || "A table of observed rows."}`;
  });
  return [...generators, ...datasets];
}

/** Where among the conditions some cells lie, by the axes on which they do not have every level: "With n = 90 or 150". */
function scopeOf({ study, names }: Page, cells: StoredCell[]): string {
  const clauses = dataAxesOf(study).flatMap((axis) => {
    const levels = names.levelsOn(cells, axis);
    const isPart = axis !== "censoring" && levels.length > 0 && levels.length < levelsOn(study.cells, axis).length;
    return isPart ? `${names.axis(axis)} = ${either(levels)}` : [];
  });
  return clauses.length > 0 ? `With ${listed(clauses)}: ` : "";
}

/** What generators in code are seen to censor, which no setting tells. */
function seenCensoring({ cells, ...study }: StoredStudy, summaries: CellSummary[]): string[] {
  const inCode = cells.filter(({ settings }) => settings.generator !== null && !declaredGeneratorOf(study, settings));
  const shares = inCode.flatMap(({ id }) => summaries[id - 1].means.get("censored_share")?.mean ?? []);
  if (!shares.some((share) => share > 0)) return [];
  const range = [...new Set(extent(shares).map((share) => percent(share, 2)))].join(" to ");
  const studyCensors = inCode.some(({ settings }) => settings.censoring || settings.followUp);
  return [
    studyCensors
      ? `With any that the generator's code censors, ${range} of the rows are right-censored on average.`
      : `The generator's code right-censors ${range} of the rows on average.`,
  ];
}

/** Each mechanism of censoring and recording, with the cells that it applies to if there are several. */
function observation(page: Page, summaries: CellSummary[]): string[] {
  const conditions = combinations(page.study.cells, dataAxesOf(page.study)).firsts;
  const simulated = conditions.filter(({ settings }) => settings.generator !== null);
  const SHARE = /[\d.]+%/;
  const seen = seenCensoring(page.study, summaries);
  const [none] = describeObservation(defaults);
  const wordsOn = ({ settings }: StoredCell): string =>
    describeObservation(settings)
      .filter((sentence) => seen.length === 0 || sentence !== none)
      .join(" ");
  const described = simulated.map((cell) => ({ cell, words: wordsOn(cell) }));

  // Mechanisms that differ only in the censored share are described once.
  const mechanisms = groupBy(described, ({ words }) => words.replace(SHARE, "%"));
  // Beside other mechanisms, "censoring (0%)" needs no sentence.
  if (mechanisms.size > 1) mechanisms.delete(none);
  mechanisms.delete("");

  const given = [...mechanisms].slice(0, MOST_MECHANISMS).map(([pattern, members]) => {
    const shares = new Set(members.flatMap(({ words }) => SHARE.exec(words) ?? []));
    const cells = members.map(({ cell }) => cell);
    return (mechanisms.size > 1 ? scopeOf(page, cells) : "") + pattern.replace("%", either([...shares]));
  });
  return [...given, ...seen];
}

function heldOut({ cells }: StoredStudy): string {
  const levels = (name: string): string => levelsOn(cells, name).join(" or ");
  const resampled = cells.some(({ settings }) => settings.resample !== null);
  const replacement = levels("resample").replaceAll("-", " ");
  return prose(
    resampled && `Each replicate draws its n rows from the table, ${replacement}.`,
    levels("testRows") && `A further ${levels("testRows")} rows are held out, to be predicted.`,
    levels("folds") &&
      `The table is cut into ${levels("folds")} folds, and each replicate holds out the next one. Folds share most of their fitted rows, so the SEs of their means are only a rough guide.`,
  );
}

/** The data-generating mechanisms: the conditions, each source of rows, and a sample from each generator. */
export function dataBlocks(page: Page, summaries: CellSummary[]): Blocks {
  const { study, names } = page;
  const axes = dataAxesOf(study);
  const levels = (axis: string): string => names.levelsOn(study.cells, axis).join(", ");
  const conditions = counted(combinations(study.cells, axes).firsts.length, "condition");
  const fixed = ["n", ...(study.parameters?.data ?? [])].filter(
    (name) => !axes.includes(name) && levelsOn(study.cells, name).length === 1,
  );

  const opening = prose(
    axes.length > 0 &&
      `The data have ${conditions}, which differ in ${listed(axes.map((axis) => `${names.axis(axis)} (${levels(axis)})`))}.`,
    levelsOn(study.cells, "n").length > 0 && `A data set has ${names.axis("n")} rows.`,
    fixed.length > 0 && `Throughout, ${listed(fixed.map((name) => `${names.axis(name)} = ${levels(name)}`))}.`,
    observation(page, summaries),
    heldOut(study),
  );

  const described = sources(page);
  const items = described.slice(0, MOST_DESCRIBED);
  if (described.length > items.length) items.push(`The study file has ${described.length - items.length} more.`);
  return [
    opening && text(opening),
    items.length > 3 ? folded("Each source of data, with its parameters", list(items)) : list(items),
    folded("A sample from each generator", scenarioFigures(page, declaredGenerators(page))),
  ];
}
