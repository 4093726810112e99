import type { FittedKernelName } from "../survival/kernels.js";
import type { MaximumLikelihood } from "../survival/maximum-likelihood.js";
import type { Plateau } from "../survival/plateau.js";
import type { FlexibleEffect } from "./models/flexible/findings.js";
import type { ReportedSettings } from "./plan.js";
import type { ChainStratum } from "./strata/chain-strata.js";
import type { CovariateScale, Effect } from "./strata/coefficients.js";
import type { CovariateProfile } from "./strata/cohort.js";
import type { ObservedSurvival } from "./strata/observed.js";
import type { BaselineCurve, StratumInference } from "./strata/stratum.js";
import type { Uncertainty } from "./strata/uncertainty.js";
import type { Membership, OverallEffects } from "./strata/who-belongs.js";
import type { Verdict } from "./verdict/verdict.js";

/** A block of two rows or more. `mu`, `theta`, `curve` and `maximumLikelihood` are on the fitted scale of the covariates. */
export interface Stratum
  extends StratumInference,
    Partial<Pick<ChainStratum, "cured" | "share" | "kernels" | "logPercentiles">> {
  /** The number by which reports name it: `label` + 1. */
  stratum: number;
  /** The mean of its rows' membership probabilities. */
  meanProbability: number;
  /** `theta` in the covariates' own units. */
  effects: Effect[];
  /** Why the verdict or its membership does not support it; null if both do. */
  doubt?: string | null;
  /** Its covariates, weighted by membership. Absent for a refit of a visited partition. */
  profile?: CovariateProfile[];
  /** The kernel of `maximumLikelihood`: its likeliest. A cured stratum has none. */
  kernel?: FittedKernelName;
  maximumLikelihood: MaximumLikelihood;
  kaplanMeier: ObservedSurvival;
}

/** One kernel's whole analysis, as plain JSON. One that engine 1 stored lacks the optional fields, its strata's too. */
export interface Analysis extends Uncertainty {
  /** The fit was interrupted, and these are the results of what it had by then. */
  provisional?: true;
  /** Whether the data support strata at all. */
  verdict?: Verdict;
  n: number;
  events: number;
  censored: number;
  settings: ReportedSettings;
  covariates: CovariateScale[];
  /** From the shortest survival to the longest. Only the `MOST_CURVES` largest have a `curve`. */
  strata: Stratum[];
  /** Blocks of one row, which belong to no stratum. */
  singletons: number;
  priorExpectedClusters: number;
  kaplanMeier: ObservedSurvival;
  /** The model's survival for the whole cohort, to set against `kaplanMeier`. */
  cohortSurvival?: BaselineCurve;
  /** What the flexible population found, if there are no strata to report. */
  flexible?: { effects: FlexibleEffect[]; rhat: number | null; ess: number };
  /** Whether the strata are a finite mixture's, and so the same in number in every draw. */
  isFiniteMixture?: true;
  /** How the covariates decide who is in which stratum, if the model lets them. */
  membership?: Membership;
  /** Beside `membership`: each covariate's effect on survival, by both of its ways. */
  overallEffects?: OverallEffects;
  /** Whether follow-up is long enough to show that the events have stopped. */
  plateau?: Plateau;
  /** The models whose average predicts survival, unless the reported one does so alone. */
  average?: { model: string; weight: number }[];
  /** Reasons not to take the results at face value, in plain words. */
  warnings: string[];
  /** Defaults that the data changed, and why the chains stopped. */
  notes: string[];
}
