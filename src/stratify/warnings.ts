import { shortList } from "../input/phrases.js";
import { mean } from "../numeric/summaries.js";
import { keptDraws } from "../settings/rules.js";
import type { Spelling } from "../settings/setting.js";
import { counted, fixed, withCommas } from "../text.js";
import type { Analysis, Stratum } from "./analysis.js";
import { LARGEST_RHAT, LEAST_ESS, SETTLED_RHAT } from "./chains/convergence.js";

type Unwarned = Omit<Analysis, "warnings">;

/** With fewer effective draws, a stratum's intervals are rough. */
const LEAST_INTERVAL_ESS = 100;
/** A stratum with at least this share of the rows is, in effect, the only one. */
const DOMINANT = 0.95;
const ROUGH_RHAT = 1.05;
const COLLAPSED_ZETA = 1e-4;

/** The monitored quantities, as a reader knows them. */
export const monitored = {
  clusterCount: "number of clusters",
  largestCluster: "size of the largest cluster",
  logLikelihood: "log likelihood",
} as const;

const named = (strata: Stratum[]): string =>
  `${strata.length === 1 ? "stratum" : "strata"} ${shortList(strata.map(({ stratum }) => stratum))}`;

/** Whether the reported model is one of the paper's mixtures, on which the settings of priors and moves act. */
const isPapers = ({ isFiniteMixture, settings }: Unwarned): boolean => !isFiniteMixture && settings.prior !== "single";

/** How to get longer chains. Those that were free to be tempered have been, and a given length alone would end that. */
function runLonger(findings: Unwarned, spell: Spelling): string {
  const { iterations, temperedSweeps } = findings.settings;
  if (findings.provisional) return "Let the fit run to its end.";
  // The gradient sampler takes a third of a given length.
  const tempering = temperedSweeps > 0 ? `, with ${spell("moves")} tempered` : "";
  return `Run more iterations: set ${spell("iterations")} well above ${withCommas(isPapers(findings) ? iterations : 3 * iterations)}${tempering}.`;
}

function aboutChains(findings: Unwarned, spell: Spelling): (string | false)[] {
  const { diagnostics, settings } = findings;
  const { agreement, chains } = diagnostics;
  const quantities = Object.entries(monitored).map(([key, name]) => ({
    name: isPapers(findings) ? name : name.replace("cluster", "stratum"),
    ...diagnostics[key as keyof typeof monitored],
  }));
  const worst = quantities.reduce((a, b) => ((b.rhat ?? 0) > (a.rhat ?? 0) ? b : a));
  const slowest = quantities.reduce((a, b) => ((b.bulkEss ?? Infinity) < (a.bulkEss ?? Infinity) ? b : a));
  const unsettled = (worst.rhat ?? 0) > LARGEST_RHAT;
  const ess = Math.min(slowest.bulkEss ?? Infinity, keptDraws(settings) * settings.chains);
  const advice = runLonger(findings, spell);
  return [
    !!agreement?.disagree &&
      `The chains disagree about the strata: on their own they find ${chains.map(({ strata }) => strata).join(", ")} strata, ` +
        `and the adjusted RAND index between two of them is as low as ${fixed(Math.min(agreement.adjustedRand, agreement.firmAdjustedRand), 2)}. ` +
        "Do not rely on this stratification. If more iterations do not help, the data fit several about equally well.",
    unsettled &&
      `${chains.length > 1 ? "The chains have" : "The chain has"} not converged: R-hat is ${(Math.ceil(1000 * (worst.rhat ?? 0)) / 1000).toFixed(3)} for the ` +
        `${worst.name}, and should be at most ${LARGEST_RHAT}. ${advice}`,
    !unsettled &&
      ess < LEAST_ESS &&
      `The run is too short: it is worth about ${counted(Math.round(ess), "independent draw")}, and at least ${LEAST_ESS} ` +
        `are needed. ${advice}`,
  ];
}

function aboutSupport({ strata, settings, verdict, flexible }: Unwarned, spell: Spelling): (string | false)[] {
  const doubts = [...new Set(strata.flatMap(({ doubt }) => doubt ?? []))].map(
    (doubt) => `${named(strata.filter((stratum) => stratum.doubt === doubt))}, as ${doubt}`,
  );
  const remedy =
    settings.preset === "paper"
      ? ` Use ${spell("preset")} robust, which reports only strata that the verdict supports.`
      : "";
  const unsettled =
    verdict?.models.filter(({ rhat, matters }) => matters && (rhat === null || rhat > SETTLED_RHAT)) ?? [];
  return [
    doubts.length > 0 &&
      `Do not rely on ${doubts.slice(0, 4).join("; nor on ")}${doubts.length > 4 ? "; nor on the others that are marked" : ""}.${remedy}`,
    unsettled.length > 0 &&
      "The verdict is unsettled: the chains of a model that could change it do not agree. Its table says which.",
    !!flexible &&
      (flexible.rhat === null || flexible.rhat > ROUGH_RHAT) &&
      `The flexible regression's chains have not converged (R-hat ${fixed(flexible.rhat, 2) ?? "unknown"}), so its intervals are rough.`,
  ];
}

function aboutPartition({ n, strata, singletons, probabilities, settings }: Unwarned): (string | false)[] {
  const dominant = strata.find(({ size }) => strata.length === 1 || size >= DOMINANT * n);
  const certainty = mean(probabilities);
  return [
    strata.length === 0 && "No stratum was found: every row is alone.",
    dominant !== undefined &&
      settings.prior !== "single" &&
      `The partition has in effect one stratum only: it holds ${dominant.size === n ? "all" : `${dominant.size} of the`} ${n} rows. ` +
        "This model gives no clear grounds for stratifying them.",
    strata.length > 0 && singletons > n / 5 && `${singletons} of the ${n} rows are alone, and so in no stratum.`,
    strata.length > 1 &&
      certainty < 0.7 &&
      `The strata are uncertain: on average a row belongs to its own with probability ${certainty.toFixed(2)}.`,
  ];
}

function aboutStrata(findings: Unwarned, spell: Spelling): (string | false)[] {
  const { settings } = findings;
  const strata = findings.strata.filter(({ cured }) => !cured);
  const about = (test: (stratum: Stratum) => boolean, message: (names: string) => string) =>
    strata.some(test) && message(named(strata.filter(test)));
  const few = ({ events, theta }: Stratum) => events > 0 && events < 3 * (theta.length + 2);
  const learned = settings.scalePrior === "learned" || !isPapers(findings);
  const learning = settings.preset === "robust" ? `${spell("scalePrior")} learned` : `${spell("preset")} robust`;
  return [
    about(
      ({ zeta }) => learned && zeta.median < COLLAPSED_ZETA,
      (names) =>
        `The learned scale has collapsed onto tied times in ${names}. These results mean nothing, however long the run: give the times' ${spell("resolution")}${isPapers(findings) ? ", or use the fixed scale prior" : ""}.`,
    ),
    about(
      ({ events, zeta, maximumLikelihood: fit }) =>
        !learned && events >= 10 && fit.exists && fit.zeta < 0.8 * zeta.lower,
      (names) =>
        `The times of ${names} vary much less than the prior of ζ expects. That widens the survival curves there, and under the Weibull ` +
        `kernel pulls μ down so that its interval often misses. Try ${learning}, which learns the scale from the data.`,
    ),
    about(
      ({ priorOnly }) => priorOnly,
      (names) =>
        `Every row of ${names} is censored. The data say only that these times are long: ` +
        "μ, ζ, the coefficients and the curve after the last follow-up rest on the prior alone.",
    ),
    about(
      few,
      (names) =>
        `There are fewer than three events for each parameter in ${names}, so the estimates there lean on the prior.`,
    ),
    about(
      ({ events, size }) => isPapers(findings) && settings.muPrior === "recorded" && events > 0 && events < size / 4,
      (names) =>
        `Over three quarters of the rows of ${names} are censored. The prior of μ is centred on the recorded times, so it pulls the estimated survival there down.`,
    ),
    about(
      ({ priorOnly, theta }) => !priorOnly && theta.some((coefficient) => coefficient.priorOnly),
      (names) =>
        `A covariate is constant within ${names}, so its coefficient there rests on the prior alone, and μ partly so.`,
    ),
    about(
      ({ ess }) => ess !== null && ess < LEAST_INTERVAL_ESS,
      (names) =>
        `The intervals of ${names} are rough: they rest on fewer than ${LEAST_INTERVAL_ESS} independent draws. ${runLonger(findings, spell)}`,
    ),
  ];
}

/** What a reader must know before using the results, the gravest first. */
export function warningsOf(findings: Unwarned, spell: Spelling = String): string[] {
  return [aboutChains, aboutSupport, aboutPartition, aboutStrata]
    .flatMap((about) => about(findings, spell))
    .filter((text) => text !== false);
}
