// How the covariates stretch or shorten the times within each stratum.
import type { Analysis } from "../../stratify/analysis.js";
import type { Interval } from "../../stratify/posterior.js";
import type { Effect } from "../../stratify/strata/coefficients.js";
import type { Table } from "../../table/table.js";
import { percent } from "../../text.js";
import { type Block, table, text } from "../page/document.js";
import { boxplots, paleRemark } from "./boxplots.js";
import { decimals, significant, stratumCell, tableOf, withInterval } from "./cells.js";
import { onlyFirst, onlyLargest } from "./plots.js";
import { isOnePopulation, isRefitted, type Subject } from "./subject.js";

const MOST_PLOTS = 9;

/** Whether every stratum has the very same posterior of θ. */
const sharesEffects = (analysis: Analysis): boolean => !isRefitted(analysis) && analysis.settings.model === "M1";

/** Shows numbers with the decimals that resolve an interval to about a hundredth of its width. */
function resolving({ lower, upper }: Interval): (value: number | null) => string {
  const digits = Math.max(2, 2 - Math.floor(Math.log10(upper - lower || 1)));
  return (value) => (digits > 12 || Math.abs(value ?? 0) >= 1e6 ? significant(value) : decimals(value, digits));
}

/** Whether an effect's interval excludes 0, and which way it goes. */
function direction({ coefficient, excludesZero, noEvents }: Effect, priorOnly: boolean): string {
  if (priorOnly) return "prior only";
  if (noEvents) return "a level has no event: the size rests on the prior";
  return excludesZero ? `yes: ${coefficient.median > 0 ? "shorter" : "longer"} times` : "no";
}

/** Each coefficient as fitted and in its own units, with its time ratio. Effects that the strata share are listed once. */
export function coefficientTable(analysis: Analysis): Table {
  const { standardize, level } = analysis.settings;
  const isShared = sharesEffects(analysis);
  // Maximum likelihood takes the partition as known, so it is no check on intervals that do not.
  const isComparable = isRefitted(analysis) || isOnePopulation(analysis);
  const rows = (isShared ? analysis.strata.slice(0, 1) : analysis.strata).flatMap((stratum) => {
    const { theta, effects, maximumLikelihood: fit } = stratum;
    return effects.map((effect, l) => {
      const show = resolving(effect.coefficient);
      const estimate = fit.exists ? (standardize ? decimals : significant)(fit.theta[l]) : null;
      return {
        stratum: isShared ? "all" : stratumCell(stratum),
        covariate: effect.covariate,
        "θ per SD": standardize ? withInterval(theta[l], decimals) : undefined,
        "θ per unit": withInterval(effect.coefficient, show),
        "time ratio per unit": withInterval(effect.timeRatio, (end) =>
          (end ?? 1) < 0.1 ? significant(end) : show(end),
        ),
        [`ML θ per ${standardize ? "SD" : "unit"}`]: isComparable ? estimate : undefined,
        // A shared effect is estimated from all the rows, whatever one stratum lacks.
        [`${percent(level)} interval excludes 0`]: direction(effect, theta[l].priorOnly && !isShared),
      };
    });
  });
  return tableOf(rows);
}

export function effectsSection({ analysis, level, figure }: Subject): Block[] {
  const { strata, covariates, settings, flexible } = analysis;
  if (!strata[0]?.theta.length) return [];
  const sentences = [
    flexible &&
      "These are the plain regression's, in which a covariate only stretches time, and along a straight line.",
    "A positive θ shortens survival: its sign is the opposite of survreg's.",
    "The time ratio exp(−θ) multiplies the survival time for each unit of the covariate.",
    settings.model === "M1" &&
      (sharesEffects(analysis)
        ? "The strata share these effects."
        : "M1 has one θ in the search for the partition, but each stratum's refit estimates it anew."),
  ];
  const known = isRefitted(analysis) && !isOnePopulation(analysis) ? ", which take the partition as known" : "";
  const blocks = [
    text(sentences.filter(Boolean).join(" ")),
    table(coefficientTable(analysis), `Posterior medians with ${level} credible intervals${known}.`),
  ];
  // The figure is there to compare the strata.
  if (isOnePopulation(analysis) || sharesEffects(analysis)) return blocks;

  const remarks = paleRemark(strata.flatMap(({ theta }) => theta)) + onlyFirst(MOST_PLOTS, covariates.length);
  const caption = `Posteriors of θ per ${settings.standardize ? "standard deviation" : "unit"}.${remarks}${onlyLargest(analysis)}`;
  return [...blocks, figure("coefficients", boxplots(analysis, [...covariates.keys()].slice(0, MOST_PLOTS)), caption)];
}
