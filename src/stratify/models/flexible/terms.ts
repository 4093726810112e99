// Chooses the flexible population's layout for a data set: its scales, its knots, and which curves and pairs it has.
import { dot } from "../../../numeric/linear.js";
import { extent, mean, quantiles, variance } from "../../../numeric/summaries.js";
import { covariateColumn, type Dataset } from "../../../survival/dataset.js";
import { shrinkageScaleOf } from "../standardize.js";
import { type Bend, bendAt, bounded, type FlexibleLayout } from "./layout.js";

const BASELINE_STEPS = 8;
const BEND_QUANTILES = [0.1, 0.3, 0.5, 0.7, 0.9];
/** These bound the work, however many covariates there are. Those with the largest linear effects come first. */
const MOST_CURVES = 24;
const MOST_PAIRS = 45;

const distinctCount = (values: Float64Array): number => new Set(values).size;
const spreadOf = (values: ArrayLike<number>): number => Math.sqrt(variance(values));

/** The time scale and the knots, given each row's shift of log time. Knots lie halfway between equal steps and quantiles. */
function timeLayout({ y, event }: Dataset, shifts: Float64Array): Pick<FlexibleLayout, "time" | "knots"> {
  const ofEvents = (values: Float64Array): Float64Array => values.filter((_, row) => event[row] === 1);
  const shifted = y.map((logTime, row) => logTime + shifts[row]);
  // A handful of events, or tied ones, say too little about the range of the times.
  const typical = distinctCount(ofEvents(y)) >= 5 ? ofEvents(shifted) : shifted;
  const centre = mean(typical);
  const scale = spreadOf(typical) || 1;
  const shares = Array.from({ length: BASELINE_STEPS + 1 }, (_, k) => k / BASELINE_STEPS);
  const points = quantiles(
    typical,
    shares.map((share) => 0.005 + 0.99 * share),
  ).map((point) => (point - centre) / scale);
  const [first, last] = [Math.min(-1, points[0]), Math.max(1, points[BASELINE_STEPS])];
  // The cut lies just past the median event time, so that rounding cannot put a time that equals it on either side.
  const cut = (quantiles(ofEvents(y), [0.5])[0] - centre) / scale + 1e-6;
  return {
    time: { centre, scale, cut },
    knots: points.map((point, k) => (point + first + shares[k] * (last - first)) / 2),
  };
}

/** Bends at quantiles of the values between the least and the greatest. A two-valued covariate has none. */
function bendsOf(values: Float64Array): Bend[] {
  const [least, most] = extent(values);
  const inner = values.filter((value) => value > least && value < most).sort();
  if (inner.length === 0) return [];
  const knots = [...new Set(BEND_QUANTILES.map((share) => inner[Math.floor(share * inner.length)]))];
  const ends = [least, ...knots, most];
  return knots.flatMap((knot, k) => {
    const plain = { knot, softness: Math.min(knot - ends[k], ends[k + 2] - knot), intercept: 0, slope: 0, scale: 1 };
    const heights = values.map((value) => bendAt(plain, value));
    const line = { ...plain, intercept: mean(heights), slope: dot(heights, values) / dot(values, values) };
    // Together a curve's bends have variance 1, as a covariate has.
    const scale = spreadOf(values.map((value) => bendAt(line, value))) * Math.sqrt(knots.length);
    return scale > 1e-9 ? [{ ...line, scale }] : [];
  });
}

/** The layout with linear terms alone. */
export function linearLayout(data: Dataset): FlexibleLayout {
  const covariates = data.covariates.map((_, l) => shrinkageScaleOf(covariateColumn(data, l)));
  return { ...timeLayout(data, new Float64Array(data.y.length)), covariates, channel: "hazard", curves: [], pairs: [] };
}

/** The whole layout, given what the linear one found: each row's shift of log time, and each covariate's strength. */
export function fullLayout(
  data: Dataset,
  { covariates }: FlexibleLayout,
  shifts: Float64Array,
  strengths: number[],
): FlexibleLayout {
  const columns = covariates.map(({ centre, scale }, l) => covariateColumn(data, l).map((x) => (x - centre) / scale));
  const strongest = [...covariates.keys()].sort((a, b) => strengths[b] - strengths[a]);
  const curves = strongest
    .map((covariate) => ({ covariate, bends: bendsOf(columns[covariate]) }))
    .filter(({ bends }) => bends.length > 0)
    .slice(0, MOST_CURVES);

  const candidates = strongest
    .flatMap((second, rank) => strongest.slice(0, rank).map((first) => ({ first, second })))
    .sort((a, b) => strengths[b.first] * strengths[b.second] - strengths[a.first] * strengths[a.second]);
  const pairs: FlexibleLayout["pairs"] = [];
  for (const { first, second } of candidates) {
    if (pairs.length === MOST_PAIRS) break;
    // Unless the rows fill all four corners, as two levels of one factor do not, a product adds nothing to its parts.
    const corners = new Set(
      columns[first].map((value, row) => 2 * Number(value > 0) + Number(columns[second][row] > 0)),
    );
    const products = columns[first].map((value, row) => bounded(value) * bounded(columns[second][row]));
    if (corners.size === 4) pairs.push({ first, second, mean: mean(products) });
  }
  return { ...timeLayout(data, shifts), covariates, channel: "hazard", curves, pairs };
}
