// A study's design in the order of ADEMP (Morris, White and Crowther, 2019): its aims, data-generating mechanisms,
// estimands, methods and performance measures.

import { measured } from "../../../store/aggregates.js";
import type { StudyResults } from "../../../store/study-results.js";
import { levelsOn } from "../../../study/grid/levels.js";
import { REJECTION } from "../../../study/metrics/derived-metrics.js";
import { type MetricName, metricOf } from "../../../study/metrics/metrics.js";
import { performanceMeasures } from "../../../study/metrics/performance-measures.js";
import { counted, listed, percent } from "../../../text.js";
import { type Block, list, prose, section, text } from "../../page/document.js";
import { methodsOf } from "../names.js";
import type { Page } from "../page.js";
import { measuresShown } from "../tables/performance.js";
import { dataBlocks } from "./design-data.js";
import { methodBlocks } from "./design-methods.js";

/** The study's description, or else what little is known of its aims. */
export function aims(page: Page): Block[] {
  const paragraphs = (page.study.description ?? "").split(/\n\s*\n/).filter(Boolean);
  if (paragraphs.length > 0) return paragraphs.map(text);
  const { names } = methodsOf(page);
  const aim = names.length > 1 ? `compares ${counted(names.length, "method")}` : "measures one method";
  return [text(`The study ${aim} on the data below. Its file has no description that says more.`)];
}

function estimands({ names }: Page, { study, summaries, coverage, rejections }: StudyResults): Block {
  const has = (...metrics: MetricName[]): boolean => measured(metrics, summaries).length > 0;
  const levels = levelsOn(study.cells, "level").map((level) => percent(Number(level)));
  const refitsOnly = !levelsOn(study.cells, "intervals").includes("chain");
  const estimated = [...new Set(coverage.map(({ parameter }) => parameter))];
  const hasTruth = coverage.some(({ truth }) => truth !== null);
  const tests = [...new Set(rejections.map(({ name }) => names.test(name)))];
  const { nullHypothesis } = study.layout;
  const words = prose(
    has("clusters") &&
      "The target is the partition of the rows into strata: groups whose survival times follow a law of their own. A cluster is any block of an estimated partition, and an estimated stratum is a cluster of two rows or more.",
    has("c_index", "brier", "log_score") && "The survival of held-out rows is predicted.",
    study.cells.some(({ settings }) => settings.inference === "intervals") &&
      `The built-in method estimates each true stratum's μ, its mean log time at x = 0, and θ, its covariates' effects, by posterior medians with ${levels.join(" or ")} intervals${refitsOnly ? " that take the partition as known" : ""}. A true stratum is matched to the estimated one that holds most of its rows, if that one holds more of them than of any other; a tie falls by the rows' order.`,
    estimated.some((name) => name.startsWith("log_q")) &&
      study.cells.some(({ settings }) => settings.inference) &&
      "A stratum's log_q10, log_q50 and log_q90 are the 10th, 50th and 90th percentiles of its log time at x = 0.",
    estimated.length > 0 &&
      `The estimates of ${listed(estimated.map((name) => names.estimand(name)))} ${hasTruth ? "are held against their true values" : "have no known true values"}.`,
    tests.length > 0 && [
      `The ${tests.length > 1 ? "tests" : "test"} ${listed(tests)} ${tests.length > 1 ? "reject" : "rejects"} when p is at most the level.`,
      nullHypothesis && `The null hypothesis holds with ${names.slice(nullHypothesis)}.`,
    ],
  );
  return text(words || "The targets are those of the measures below.");
}

function replicatesSentence({ study, names }: Page): string {
  const { min, max, batch, target } = study.replicates;
  if (!target) return `The study plans ${counted(min, "replicate")} for each cell.`;
  return `Each cell gets ${min} to ${max} replicates, in batches of ${batch}, until the SE of ${names.metric(target.metric)} is at most ${target.se}.`;
}

/** What each of the metrics is. */
function metricMeanings({ study, names }: Page, metrics: MetricName[]): string[] {
  return metrics.flatMap((name) => {
    const { meaning = "A metric of the study's own.", derived } = metricOf(study, name);
    return derived ? [] : `${names.metric(name)}: ${meaning.replaceAll("`", "")}`;
  });
}

/** What each measure of the study's tests and estimates is. */
function measureMeanings({ coverage, rejections }: StudyResults): string[] {
  const rejection = `${REJECTION.title}: ${REJECTION.meaning} It is the size where the null hypothesis holds, and else the power.`;
  const measures = measuresShown(coverage).map((name) => performanceMeasures[name]);
  return [
    ...(rejections.length > 0 ? [rejection] : []),
    ...measures.map(({ title, meaning }) => `${title}: ${meaning}`),
  ];
}

/** The section on the design. `metrics` are those that the page shows. A page that `leads` with results has given its aims. */
export function designBlocks(page: Page, results: StudyResults, metrics: MetricName[], leads: boolean): Block[] {
  const [ofMetrics, ofMeasures] = [metricMeanings(page, metrics), measureMeanings(results)];
  const terms = `A cell is one method under one condition, and a replicate is one data set, on which every method is fitted. ${replicatesSentence(page)} A mean's Monte Carlo standard error (SE) is its uncertainty from having only so many replicates. On this page, ± always stands before one such SE.`;
  const meanings = list(leads ? [...ofMeasures, ...ofMetrics] : [...ofMetrics, ...ofMeasures]);
  return section("Design", [
    !leads && section("Aims", aims(page), 3),
    section("Data-generating mechanisms", dataBlocks(page, results.summaries), 3),
    section("Estimands", estimands(page, results), 3),
    section("Methods", methodBlocks(page), 3),
    section("Performance measures", [text(terms), meanings], 3),
  ]);
}
