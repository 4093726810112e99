// What the flexible population found. Its terms on the hazard and on time can stand in for each other, so effects are
// read from the hazards that its draws give, with the other covariates at their means.

import { levelsWithoutEvents } from "../../../input/eventless.js";
import { exp, log } from "../../../numeric/elementary.js";
import { dot } from "../../../numeric/linear.js";
import { evenlySpaced, isClearOfZero, mean, quantiles, rounded, spaced } from "../../../numeric/summaries.js";
import { covariateColumn, type Dataset } from "../../../survival/dataset.js";
import { type Interval, tails } from "../../posterior.js";
import type { CovariateScale } from "../../strata/coefficients.js";
import type { FlexibleModel } from "./family.js";
import { FlexibleLaw } from "./law.js";
import { curveColumns, Frame } from "./layout.js";

/** A hazard ratio at one time, or at one value of a covariate. */
export interface RatioPoint extends Interval {
  at: number;
}

/** One covariate's effect. Its values are in its own units. */
export interface FlexibleEffect {
  covariate: string;
  /** The values that are compared: a two-valued covariate's own, or else its quartiles. */
  from: number;
  to: number;
  /** For one unit. Null if no one number holds: if the effect is curved, changes with time or depends on another covariate. */
  hazardRatio: Interval | null;
  /** The hazard at `to` over that at `from`, from the early events to the late ones, and what becomes of it. */
  overTime: RatioPoint[];
  course: "steady" | "fades" | "grows" | "reverses";
  /** If the effect is curved: the cumulative hazard at the median event time, relative to that at the covariate's median. */
  curve: RatioPoint[] | null;
  dependsOn: string[];
  /** One of the two levels that it compares has no event, so that it gets no hazard ratio. */
  noEvents?: true;
}

const DRAWS = 400;
const POINTS = 15;
/** A smaller change of the log hazard ratio is not worth a mention. */
const LEAST_CHANGE = 0.1;

/** A ratio and its interval, from draws of its log. */
export function ratioOf(logRatios: number[], level: number): Interval {
  const held = (value: number): number => Math.max(-700, Math.min(700, value));
  const [median, lower, upper] = quantiles(logRatios, [0.5, ...tails(level)]).map((value) =>
    rounded(exp(held(value)), 6),
  );
  return { median, lower, upper };
}

/** `logRatios` has, for each draw, the log hazard ratio at each time. */
function courseOf(logRatios: number[][]): FlexibleEffect["course"] {
  const early = logRatios.map((values) => mean(values.slice(0, POINTS / 3)));
  const late = logRatios.map((values) => mean(values.slice(-POINTS / 3)));
  const changes = late.map((value, draw) => value - early[draw]);
  if (!isClearOfZero(changes) || Math.abs(mean(changes)) < LEAST_CHANGE) return "steady";
  if (isClearOfZero(early) && isClearOfZero(late) && mean(early) * mean(late) < 0) return "reverses";
  return Math.abs(mean(late)) < Math.abs(mean(early)) ? "fades" : "grows";
}

/** The values to compare, which some rows have. Where most rows share one value, the quartiles give way to wider quantiles. */
export function comparedValues(values: Float64Array): number[] {
  const shares = new Set(values).size > 2 ? [0.25, 0.05, 0] : [0];
  const sorted = values.toSorted();
  const ends = shares.map((share) => [share, 1 - share].map((end) => sorted[Math.round(end * (sorted.length - 1))]));
  return ends.find(([from, to]) => to > from) ?? ends[0];
}

/** Each covariate's effect. `data` is on the model's scale, which `scales` ties to the covariates' own units. */
export function effectsOf(
  model: FlexibleModel,
  data: Dataset,
  scales: CovariateScale[],
  level: number,
): FlexibleEffect[] {
  const { layout } = model.chains.start;
  const frame = new Frame(layout);
  const draws = evenlySpaced(model.chains.draws, DRAWS);
  const laws = draws.map((parameters) => new FlexibleLaw(frame, parameters));
  const logTimes = quantiles(
    data.y.filter((_, row) => data.event[row] === 1),
    spaced(0.05, 0.95, POINTS),
  );
  const nonlinear = draws.map((parameters) => parameters.subarray(frame.places[layout.channel]));

  const lacking = levelsWithoutEvents(data);

  return data.covariates.map((covariate, l) => {
    const values = covariateColumn(data, l);
    const inOwnUnits = (value: number): number => rounded(scales[l].baseline + scales[l].scale * value, 12);
    const columnsAt = (value: number) =>
      frame.rowColumnsOf(Float64Array.from(layout.covariates, ({ centre }, k) => (k === l ? value : centre)));
    const hazardsAt = (value: number) => {
      const columns = columnsAt(value);
      return laws.map((law) => law.hazards(columns));
    };

    // Over time.
    const [from, to] = comparedValues(values);
    const [low, high] = [hazardsAt(from), hazardsAt(to)];
    const logRatios = laws.map((_, draw) => logTimes.map((at) => high[draw].logHazard(at) - low[draw].logHazard(at)));
    const overTime = logTimes.map((at, i) => ({
      at: rounded(exp(at), 6),
      ...ratioOf(
        logRatios.map((ratios) => ratios[i]),
        level,
      ),
    }));
    const course = courseOf(logRatios);

    // Along the covariate. Its bends have no straight part, so any clear height of theirs is a curve.
    const [least, middle, most] = quantiles(values, [0.02, 0.5, 0.98]);
    const bends = curveColumns(layout)[layout.curves.findIndex((curve) => curve.covariate === l)] ?? [];
    const isBentAt = (value: number): boolean => {
      const { main } = columnsAt(value);
      return isClearOfZero(
        nonlinear.map((terms) =>
          dot(
            bends.map((j) => main[j]),
            bends.map((j) => terms[j]),
          ),
        ),
      );
    };
    const logCumulatives = (value: number): number[] =>
      hazardsAt(value).map(({ cumulative }) =>
        log(Math.max(1e-300, Math.min(1e300, cumulative(logTimes[(POINTS - 1) / 2])))),
      );
    const reference = logCumulatives(middle);
    const pointAt = (value: number): RatioPoint => ({
      at: inOwnUnits(value),
      ...ratioOf(
        logCumulatives(value).map((own, draw) => own - reference[draw]),
        level,
      ),
    });
    const grid = spaced(least, most, POINTS);
    const curve = grid.some(isBentAt) ? grid.map(pointAt) : null;

    // With the others.
    const dependsOn = layout.pairs.flatMap(({ first, second }, k) => {
      const isFound =
        (first === l || second === l) && isClearOfZero(nonlinear.map((terms) => terms[frame.places.firstPair + k]));
      return isFound ? [data.covariates[first + second - l]] : [];
    });

    const holds = course === "steady" && !curve && dependsOn.length === 0 && to > from && !lacking[l];
    const perUnit = logRatios.map((ratios) => mean(ratios) / ((to - from) * scales[l].scale));
    const hazardRatio = holds ? ratioOf(perUnit, level) : null;
    return {
      covariate,
      from: inOwnUnits(from),
      to: inOwnUnits(to),
      hazardRatio,
      overTime,
      course,
      curve,
      dependsOn,
      ...(lacking[l] && { noEvents: true }),
    };
  });
}
