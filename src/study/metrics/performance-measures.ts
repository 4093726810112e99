// The measures of how a cell's fits estimate one estimand, in the order of Morris, White and Crowther's table.
// store/performance.ts has the formula of each.

interface Measure {
  title: string;
  meaning: string;
  /** The column that counts what it rests on, if that is not every estimate. */
  count?: "se_count" | "interval_count" | "pair_count";
  /** A share is moved little by a few wild estimates, and a median is shown only beside them. */
  kind?: "share" | "median";
  /** Whether it means nothing without the truth. */
  needsTruth?: true;
}

const table = {
  bias: { title: "Bias", meaning: "The mean of the estimate less the true value.", needsTruth: true },
  relative_bias: { title: "Relative bias", meaning: "The mean of the error as a fraction of the true value." },
  coverage: {
    title: "Coverage",
    meaning: "The share of the intervals that hold the true value.",
    count: "interval_count",
    kind: "share",
  },
  bias_eliminated_coverage: {
    title: "Bias-eliminated coverage",
    meaning: "The share of the intervals that hold the true value plus the bias.",
    count: "interval_count",
  },
  empirical_se: {
    title: "Empirical SE",
    meaning: "The standard deviation of the estimates, each taken about its own replicate's true value.",
  },
  relative_precision: {
    title: "Relative precision gain (%)",
    meaning: "How far the reference method's empirical variance exceeds this method's, on the same data sets.",
    count: "pair_count",
  },
  mse: {
    title: "Mean squared error",
    meaning: "The mean square of the estimate less the true value.",
    needsTruth: true,
  },
  model_se: {
    title: "Model SE",
    meaning: "The root mean square of the SEs, or posterior standard deviations, that the method reports.",
    count: "se_count",
  },
  model_se_error: {
    title: "Relative error of model SE (%)",
    meaning: "How far the model SE exceeds the empirical SE.",
    count: "se_count",
  },
  width: { title: "Interval width", meaning: "The mean width of the intervals.", count: "interval_count" },
  median_bias: {
    title: "Median bias",
    meaning: "The median of the estimate less the true value.",
    kind: "median",
    needsTruth: true,
  },
  scaled_mad: {
    title: "Scaled MAD",
    meaning: "The median absolute deviation of the errors, scaled to estimate their standard deviation.",
    kind: "median",
  },
  median_model_se: {
    title: "Median model SE",
    meaning: "The median of the SEs that the method reports.",
    count: "se_count",
    kind: "median",
  },
} satisfies Record<string, Measure>;

export type PerformanceMeasure = keyof typeof table;
export const performanceMeasures: Record<PerformanceMeasure, Measure> = table;
export const performanceMeasureNames = Object.keys(table) as PerformanceMeasure[];
export const isPerformanceMeasure = (name: string): name is PerformanceMeasure => Object.hasOwn(table, name);
