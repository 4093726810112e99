// What a study file asks of its results: a target SE, expectations, comparisons and the report's layout.
import { InputError, suggest } from "../../errors.js";
import { holdsOut } from "../../settings/data.js";
import type { Level } from "../../settings/setting.js";
import { comparisonOf, pairsOf } from "../grid/comparison.js";
import { levelsOn } from "../grid/levels.js";
import { inSlice, resolveSlice, type Slice } from "../grid/slices.js";
import { builtInMetrics, type Need } from "../metrics/built-in-metrics.js";
import { parseDerived, significanceOf, splitMeasure } from "../metrics/derived-metrics.js";
import { findMetric, type MetricName, metricNamesOf, noSuchMetric } from "../metrics/metrics.js";
import { isPerformanceMeasure, performanceMeasureNames } from "../metrics/performance-measures.js";
import { type Cell, type Comparison, declaredGeneratorOf, type Study } from "../study.js";
import type { Expectation, Published, StudyFile } from "./schema.js";
import type { Path, YamlFile } from "./yaml-file.js";

type Known = Pick<
  Study,
  "cells" | "axes" | "metrics" | "parameters" | "generators" | "datasets" | "replicates" | "significance"
>;

const LACKS: Record<Need, string> = {
  "true strata": 'the true strata, which a dataset does not have unless it names them under "truth"',
  "true parameters": "the true strata and their parameters, which only a declared generator has",
  "held-out rows": 'held-out rows, from "testRows" or "folds" under "data"',
};

/** Checks them against the study's grid and metrics. */
export class Requests {
  constructor(
    private readonly yaml: YamlFile,
    private readonly file: StudyFile,
    private readonly study: Known,
  ) {}

  resolve(): Pick<Study, "expectations" | "comparisons" | "layout" | "published" | "reference"> {
    const { file } = this;
    this.checkTarget();
    return {
      expectations: file.expect.map((given, i) => this.expectation(["expect", i], given)),
      comparisons: file.compare.map((given, i) => this.comparison(["compare", i], given)),
      layout: this.layout(),
      published: file.published?.map((given, i) => this.published(["published", i], given)),
      reference: this.reference(),
    };
  }

  /** Runs `job`, and gives its complaint the line of `path`. */
  private at<T>(path: Path, job: () => T): T {
    try {
      return job();
    } catch (error) {
      if (error instanceof InputError) this.yaml.fail(path, error.message);
      throw error;
    }
  }

  private slice(path: Path, where: Record<string, Level | Level[] | undefined>): Slice {
    const pairs = Object.entries(where).flatMap(([name, levels]) =>
      [levels ?? []].flat().map((level): [string, Level] => [name, level]),
    );
    return this.at([...path, "where"], () => resolveSlice(this.study.cells, pairs));
  }

  private checkName(path: Path, metric: MetricName): void {
    if (!findMetric(this.study, metric)) this.yaml.fail(path, noSuchMetric(this.study, metric));
  }

  private meets(need: Need, { settings }: Cell): boolean {
    if (need === "held-out rows") return holdsOut(settings);
    if (need === "true parameters") return declaredGeneratorOf(this.study, settings) !== undefined;
    return settings.dataset === null || this.study.datasets.get(settings.dataset)?.truth !== undefined;
  }

  /** Refuses a metric that the study lacks, or that none of these cells can have. */
  private checkMetric(path: Path, metric: MetricName, cells: Cell[]): void {
    this.checkName(path, metric);
    const need = builtInMetrics[metric]?.needs;
    if (need && !cells.some((cell) => this.meets(need, cell)))
      this.yaml.fail(path, `the metric "${metric}" needs ${LACKS[need]}. Or choose another, such as "strata".`);
  }

  private checkTarget(): void {
    const { replicates, cells } = this.study;
    if (!replicates.target) return;
    const path = ["replicates", "metric"];
    this.checkMetric(path, replicates.target.metric, cells);
    if (replicates.target.metric === "seconds")
      this.yaml.fail(path, '"seconds" differs from run to run, so it cannot decide how many replicates there are.');
  }

  private expectation(path: Path, given: StudyFile["expect"][number]): Expectation {
    const { value, tolerance, min, max, metric } = given;
    const hasValue = value !== undefined;
    const hasBound = min !== undefined || max !== undefined;
    if (hasValue !== (tolerance !== undefined) || hasValue === hasBound)
      this.yaml.fail(path, 'an expectation has "value" and "tolerance", or else "min", "max" or both.');
    if (min !== undefined && max !== undefined && min > max)
      this.yaml.fail([...path, "max"], '"max" must be at least "min".');
    const where = this.slice(path, given.where);
    this.checkMetric([...path, "metric"], metric, inSlice(this.study.cells, where));
    return { ...given, where };
  }

  private comparison(path: Path, given: StudyFile["compare"][number]): Comparison {
    const { cells } = this.study;
    const { axis, levels } = given;
    const where = this.slice(path, given.where);
    const metrics = [given.metrics ?? []].flat();
    for (const metric of metrics) this.checkName([...path, "metrics"], metric);
    const comparison = this.at(path, () => comparisonOf(this.study, { axis, levels, where, metrics }));
    if (!given.averages) return comparison;

    const pairs = comparison.ofTests ? [inSlice(cells, where)] : pairsOf(cells, comparison);
    const averages = Object.entries(given.averages).map(([name, members]) => {
      const place = [...path, "averages", name];
      const slice = this.slice(place, members);
      if (!pairs.some((pair) => inSlice(pair, slice).length > 0))
        this.yaml.fail(place, `"${name}" holds none of the cells that are compared.`);
      return [name, slice];
    });
    return { ...comparison, averages: Object.fromEntries(averages) };
  }

  private reference(): string | undefined {
    const { reference } = this.file;
    const names = ["model", "variant"].flatMap((axis) => levelsOn(this.study.cells, axis).map(String));
    if (reference === undefined || names.includes(reference)) return reference;
    const problem = `"${reference}" is no model or variant of this study.`;
    return this.yaml.fail(["reference"], `${problem} ${suggest(reference, names)}`);
  }

  private published(path: Path, given: NonNullable<StudyFile["published"]>[number]): Published[number] {
    for (const key of Object.keys(given.measures ?? {})) {
      const refuse = (message: string): never => this.yaml.fail([...path, "measures", key], message);
      const derived = parseDerived(key, this.study);
      if (derived?.measure === "rejection") {
        if (!significanceOf(this.study).includes(derived.significance))
          refuse(`add ${derived.significance} to "significance".`);
      } else if (!isPerformanceMeasure(splitMeasure(key).measure))
        refuse(`there is no measure "${key}". ${suggest(key, [...performanceMeasureNames, "rejection"])}`);
    }
    return { ...given, where: this.slice(path, given.where) };
  }

  private layout(): Study["layout"] {
    const { report } = this.file;
    for (const key of ["metrics", "tableMetrics", "byReplicate"] as const)
      for (const [i, metric] of (report[key] ?? []).entries()) this.checkName(["report", key, i], metric);
    this.checkRoles(report);
    this.checkLabels(Object.keys(report.labels ?? {}));
    const analyses = report.analyses?.map((group, i) => ({
      ...group,
      where: this.slice(["report", "analyses", i], group.where),
    }));
    const nullHypothesis = report.nullHypothesis && this.slice(["report", "nullHypothesis"], report.nullHypothesis);
    return { ...report, analyses, nullHypothesis };
  }

  /** Refuses a place in the figures for an axis that the study lacks, or that cannot take it. */
  private checkRoles(report: StudyFile["report"]): void {
    const { axes, cells } = this.study;
    const placed = new Set<string>();
    for (const role of ["colour", "rows", "columns", "panels", "x", "methods"] as const) {
      const refuse = (message: string): never => this.yaml.fail(["report", role], message);
      for (const axis of [report[role] ?? []].flat()) {
        if (!axes.includes(axis)) refuse(`"${axis}" is not an axis of this study. ${suggest(axis, axes)}`);
        if (role === "x") {
          const word = levelsOn(cells, axis).find((level) => typeof level !== "number");
          if (word !== undefined) refuse(`"${axis}" is not a numeric axis: it has the level ${word}.`);
          if (axis === report.methods) refuse(`"${axis}" is already the axis of the methods.`);
        } else if (role !== "methods") {
          if (placed.has(axis)) refuse(`"${axis}" already has a place in the figures.`);
          placed.add(axis);
        }
      }
    }
  }

  private checkLabels(keys: string[]): void {
    if (keys.length === 0) return;
    const { study } = this;
    const settings = Object.keys(study.cells[0].settings);
    const levels = settings.flatMap((name) => levelsOn(study.cells, name).map((level) => `${name}=${level}`));
    for (const key of keys) {
      if (settings.includes(key) || levels.includes(key) || findMetric(study, key)) continue;
      // Only a run tells what the estimands and the tests are called.
      if (/^(estimand|test)=./.test(key)) continue;
      const meant = levels.find((level) => level.endsWith(`=${key}`));
      const choices = key.includes("=") ? levels : [...metricNamesOf(study), ...settings];
      const problem = `"${key}" is not a metric, a setting or a setting=level of this study.`;
      this.yaml.fail(["report", "labels", key], `${problem} ${meant ? `Write ${meant}.` : suggest(key, choices)}`);
    }
  }
}
