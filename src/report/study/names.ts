// What a report calls a study's metrics, axes, levels and methods.

import type { Level } from "../../settings/setting.js";
import type { StoredStudy } from "../../store/stored-study.js";
import { type Levelled, levelOn, levelsOn } from "../../study/grid/levels.js";
import type { Slice } from "../../study/grid/slices.js";
import { derivedWords } from "../../study/metrics/derived-metrics.js";
import { type MetricName, metricOf } from "../../study/metrics/metrics.js";
import type { Definition } from "../../study/study.js";
import { percent } from "../../text.js";
import { combinations, contrastOf } from "./layout.js";

/** An axis that the report adds where one fit has several tests. No parameter's name has a space. */
export const TEST_AXIS = "test name";

/** The axes whose levels say what they are without the axis's name. */
const SELF_EXPLANATORY = ["generator", "dataset", "variant", "model", "kernel", "prior", "estimator", TEST_AXIS];

/** A study, and what a report calls its parts: all that a table needs. */
export interface Wording {
  study: StoredStudy;
  names: Names;
  /** The fits of the cell that has tried the most. A table shows the count behind a mean of fewer. */
  mostFits: number;
}

/** Names by the study's `labels`, or else as the study file does. */
export class Names {
  readonly #study: Definition;
  readonly #labels: Map<string, string>;

  constructor(study: Definition, labels = study.layout.labels ?? {}) {
    this.#study = study;
    this.#labels = new Map(Object.entries(labels));
  }

  metric(name: MetricName): string {
    const { title, derived } = metricOf(this.#study, name);
    if (derived?.name === undefined) return this.#labels.get(name) ?? title;
    const of = derived.measure === "rejection" ? this.test(derived.name) : this.estimand(derived.name);
    return this.#labels.get(name) ?? derivedWords({ ...derived, name: of }).title;
  }

  axis(name: string): string {
    return this.#labels.get(name) ?? (name === TEST_AXIS ? "test" : name);
  }

  /** The built-in models' mu and theta2 are μ and θ2. */
  estimand(name: string): string {
    return this.#labels.get(`estimand=${name}`) ?? name.replace(/^mu$/, "μ").replace(/^theta(\d*)$/, "θ$1");
  }

  test(name: string): string {
    return this.#labels.get(`test=${name}`) ?? name;
  }

  /** A level, where its axis is named beside it: "150". */
  level(axis: string, level: Level): string {
    if (axis === TEST_AXIS) return this.test(String(level));
    const plain = axis === "censoring" ? percent(Number(level)) : String(level);
    return this.#labels.get(`${axis}=${level}`) ?? plain;
  }

  /** Those that some cells have. */
  levelsOn(cells: readonly Levelled[], axis: string): string[] {
    return levelsOn(cells, axis).map((level) => this.level(axis, level));
  }

  /** A level, where it stands alone: "n = 150". */
  phrase(axis: string, level: Level | null): string {
    if (level === null) return `no ${this.axis(axis)}`;
    if (this.#labels.has(`${axis}=${level}`) || SELF_EXPLANATORY.includes(axis)) return this.level(axis, level);
    if (axis === "censoring" && !this.#labels.has(axis))
      return level === 0 ? "uncensored" : `${this.level(axis, level)} censored`;
    return `${this.axis(axis)} = ${this.level(axis, level)}`;
  }

  /** A cell's levels on those of the axes that apply to it: "D2, n = 150". */
  phrases(cell: Levelled, axes: readonly string[]): string {
    const applying = axes.filter((axis) => levelOn(cell, axis) !== null);
    return applying.map((axis) => this.phrase(axis, levelOn(cell, axis))).join(", ");
  }

  /** The same, but never empty if there is an axis: "no penalty". */
  heading(cell: Levelled, axes: readonly string[]): string {
    return this.phrases(cell, axes) || (axes.length > 0 ? this.phrase(axes[0], null) : "");
  }

  /** A slice of the grid: "n = 90 or 150, model = M2". */
  slice(where: Slice): string {
    const levelsIn = (axis: string): string =>
      where[axis].map((level) => (level === null ? "none" : this.level(axis, level))).join(" or ");
    return Object.keys(where)
      .map((axis) => `${this.axis(axis)} = ${levelsIn(axis)}`)
      .join(", ");
  }

  /** A cell's levels as the first columns of a table's row. */
  levels(cell: Levelled, axes: readonly string[]): (string | null)[] {
    return axes.map((axis) => {
      const level = levelOn(cell, axis);
      return level === null ? null : this.level(axis, level);
    });
  }
}

/** The methods that a figure's lines, or a table's columns, stand for. */
export interface Methods {
  names: string[];
  /** The position of each in the palette. It is the same whichever cells a figure shows. */
  colours: number[];
  /** The position of a cell's method among the names. */
  placeOf(cell: Levelled): number;
}

/** A method for each combination of levels on some axes, among these cells. With no axis there is one, with no name. */
export function methodsOf({ study, names }: Wording, axes = contrastOf(study).methods, cells = study.cells): Methods {
  const { firsts, placeOf } = combinations(cells, axes);
  // The tests of one method share its colour, unless it is the only method.
  const colouring = axes.length > 1 ? axes.filter((axis) => axis !== TEST_AXIS) : axes;
  const colours = firsts.map(combinations(study.cells, colouring).placeOf);
  return { names: firsts.map((cell) => names.heading(cell, axes)), colours, placeOf };
}
