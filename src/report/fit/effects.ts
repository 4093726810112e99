// How the covariates stretch or shorten the times within each stratum.

import type { Analysis } from "../../stratify/analysis.js";
import type { Interval } from "../../stratify/posterior.js";
import type { Effect } from "../../stratify/strata/coefficients.js";
import type { Table } from "../../table/table.js";
import { listed, percent } from "../../text.js";
import { type Blocks, prose, table, text } from "../page/document.js";
import { contrast, decimals, significant, stratumCell, stratumName, tableOf, withInterval } from "./cells.js";
import { boxplots, paleRemark } from "./parameters.js";
import { MOST_PLOTS, onlyFirst, onlyLargest } from "./plots.js";
import { isComparable, isOnePopulation, isRefitted, type Subject, uncured } from "./subject.js";

/** Whether several strata have the very same posterior of θ. */
const sharesEffects = (analysis: Analysis): boolean =>
  !isRefitted(analysis) && analysis.settings.model === "M1" && uncured(analysis).length > 1;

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
  const all = uncured(analysis).length < analysis.strata.length ? "all but the cured" : "all";
  const rows = (isShared ? uncured(analysis).slice(0, 1) : uncured(analysis)).flatMap((stratum) => {
    const { theta, effects, maximumLikelihood: fit } = stratum;
    return effects.map((effect, l) => {
      const show = resolving(effect.coefficient);
      const estimate = fit.exists ? (standardize ? decimals : significant)(fit.theta[l]) : null;
      return {
        stratum: isShared ? all : stratumCell(stratum),
        covariate: effect.covariate,
        "θ per SD": standardize ? withInterval(theta[l], decimals) : undefined,
        "θ per unit": withInterval(effect.coefficient, show),
        "time ratio per unit": withInterval(effect.timeRatio, (end) =>
          (end ?? 1) < 0.1 ? significant(end) : show(end),
        ),
        [`ML θ per ${standardize ? "SD" : "unit"}`]: isComparable(analysis) ? estimate : undefined,
        // A shared effect is estimated from all the rows, whatever one stratum lacks.
        [`${percent(level)} interval excludes 0`]: direction(effect, theta[l].priorOnly && !isShared),
      };
    });
  });
  return tableOf(rows);
}

/** Keeps these effects apart from those on membership. */
export function withinSentence(analysis: Analysis): string {
  return uncured(analysis).length < analysis.strata.length
    ? "These effects are on how soon the event comes for those who are not cured, and not on who is cured."
    : "These effects are on how soon the event comes within a stratum, and not on who is in it.";
}

/** Says which strata have so few events that their time ratios describe times that nobody has seen. */
export function outlastingSentence(analysis: Analysis): string {
  const outlasting = uncured(analysis).filter(({ events, size }) => events > 0 && events < size / 10);
  if (outlasting.length === 0 || isOnePopulation(analysis) || sharesEffects(analysis)) return "";
  return `Nearly all of ${listed(outlasting.map(stratumName))} outlasts follow-up. The effects there say who its few events befall, and their size is extrapolated.`;
}

export function effectsSection({ analysis, level, figure }: Subject): Blocks {
  const { covariates, settings, flexible, membership } = analysis;
  const strata = uncured(analysis);
  if (!strata[0]?.theta.length) return [];
  const opening = prose(
    flexible &&
      "These are the plain regression's, in which a covariate only stretches time, and along a straight line.",
    membership && withinSentence(analysis),
    outlastingSentence(analysis),
    "A positive θ shortens survival: its sign is the opposite of survreg's.",
    "The time ratio exp(−θ) multiplies the survival time for each unit of the covariate.",
    sharesEffects(analysis) && "The strata share these effects.",
    settings.model === "M1" &&
      isRefitted(analysis) &&
      "M1 has one θ in the search for the partition, but each stratum's refit estimates it anew.",
  );
  const known = isRefitted(analysis) && !isOnePopulation(analysis) ? ", which take the partition as known" : "";
  const blocks = [
    text(opening),
    table(coefficientTable(analysis), `Posterior medians with ${level} credible intervals${known}.`),
  ];
  // The figure is there to compare the strata.
  if (strata.length < 2 || sharesEffects(analysis)) return blocks;

  const plots = boxplots(analysis, [...covariates.keys()].slice(0, MOST_PLOTS));
  const caption = `Posteriors of θ per ${settings.standardize ? "standard deviation" : "unit"}.`;
  const remarks = [paleRemark(strata.flatMap(({ theta }) => theta)), onlyFirst(MOST_PLOTS, covariates.length)];
  return [blocks, figure("coefficients", plots, caption, remarks, onlyLargest(analysis))];
}

/** What the table of overall effects shows. */
export function overallSentence({ overallEffects, kaplanMeier: { from } }: Analysis): string {
  const start = from ? ` from time ${significant(from)}` : "";
  return `Survival${start} to time ${overallEffects?.time}, through membership and within the strata, with the other covariates at their means.`;
}

export function overallTable({ overallEffects, settings }: Analysis): Table {
  const rows = (overallEffects?.effects ?? []).map(({ covariate, values, survival, difference }) => ({
    covariate,
    values: contrast(values),
    survival: `${decimals(survival[1], 2)} against ${decimals(survival[0], 2)}`,
    [`difference (${percent(settings.level)} interval)`]: withInterval(difference, decimals),
  }));
  return tableOf(rows);
}

export function overallSection({ analysis }: Subject): Blocks {
  if (!analysis.overallEffects) return [];
  const opening =
    "It is hard to tell a covariate's two effects apart, so their sum can be clear when neither is. It is given at one time, and may be larger at others.";
  return [text(opening), table(overallTable(analysis), overallSentence(analysis))];
}
