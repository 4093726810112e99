// Who is in each stratum, and how the covariates decide it.

import type { Coding } from "../../input/coding.js";
import type { Analysis, Stratum } from "../../stratify/analysis.js";
import { type CovariateProfile, profileOf } from "../../stratify/strata/cohort.js";
import type { MembershipCurve } from "../../stratify/strata/who-belongs.js";
import type { Dataset } from "../../survival/dataset.js";
import type { Table } from "../../table/table.js";
import { listed, percent } from "../../text.js";
import { layer, type Plot, quantitative, tips } from "../page/chart.js";
import { type Blocks, list, prose, table, text } from "../page/document.js";
import { besideSpread, decimals, ratioWithInterval, significant, stratumName, tableOf, withInterval } from "./cells.js";
import { across, bandedCurve, cutToFit, gridOf, plot, type Size, strataColours } from "./plots.js";
import { isDummy, scatterFigure } from "./rows.js";
import type { Subject } from "./subject.js";

type Point = MembershipCurve["points"][number];

/** A numeric covariate with so few values is drawn as a factor is. */
const MOST_LEVELS = 5;
const isCurve = ({ points }: MembershipCurve): boolean =>
  points.length > MOST_LEVELS && typeof points[0].at === "number";

/** The strata whose probabilities are shown. Of two, the reference's is only the rest. */
function shownStrata({ strata, membership }: Analysis): Stratum[] {
  return strata.filter(({ stratum }) => strata.length > 2 || stratum !== membership?.reference);
}

const being = ({ cured, stratum }: Stratum): string => (cured ? "being cured" : `being in stratum ${stratum}`);

/** A point's value or level. Only the table's coding has the name of a factor's reference level. */
function levelName({ covariate }: MembershipCurve, { at }: Point, coding?: Coding): string {
  if (typeof at === "number") return String(Number(significant(at)));
  const factor = coding?.covariates.find(({ column }) => column === covariate);
  return at ?? (factor?.kind === "factor" ? factor.reference : "reference");
}

/** What the odds ratios are of. */
export function oddsSentence({ strata, membership }: Analysis): string {
  const cured = strata.find((stratum) => stratum.cured);
  return cured && strata.length === 2
    ? "An odds ratio above 1 means a better chance of being cured."
    : `An odds ratio above 1 makes a stratum likelier, against stratum ${membership?.reference}.`;
}

export function oddsRatioTable({ strata, membership, settings }: Analysis): Table {
  const level = percent(settings.level);
  const rows = (membership?.oddsRatios ?? []).map((ratio) => ({
    "odds of": being(strata[ratio.stratum - 1]),
    covariate: ratio.covariate,
    [`odds ratio per unit (${level} interval)`]: ratioWithInterval(ratio),
    [`${level} interval excludes 1`]: ratio.excludesOne ? `yes: ${ratio.median > 1 ? "more" : "less"} likely` : "no",
  }));
  return tableOf(rows);
}

/** A sentence for each covariate that clearly matters: the probabilities at its levels, or at the ends of its curve. */
export function membershipFindings(analysis: Analysis, coding?: Coding): string[] {
  const clear = analysis.membership?.curves.filter(({ isClear }) => isClear) ?? [];
  if (clear.length === 0) return ["No covariate has a clear effect on who is in which stratum."];
  return clear.map((curve) => {
    const { points, covariate } = curve;
    const named = isCurve(curve) ? [points[0], points[points.length - 1]] : points;
    const sentences = shownStrata(analysis).map((stratum) => {
      const chances = named.map((point, i) => {
        const chance = decimals(100 * point.strata[stratum.label].median, 0);
        return `${chance}% where ${i === 0 ? covariate : "it"} is ${levelName(curve, point, coding)}`;
      });
      return `The probability of ${being(stratum)} is ${listed(chances)}.`;
    });
    return sentences.join(" ");
  });
}

/** A curve with its band for each stratum or, for a covariate with a few levels, a point with its interval. */
function membershipPlot({ analysis, coding }: Subject, curve: MembershipCurve, size: Size): Plot {
  const shown = shownStrata(analysis);
  const { color } = strataColours(analysis, { singles: false, legend: shown.length > 1 });
  const values = shown.flatMap((stratum) =>
    curve.points.map((point) => {
      const [level, probability] = [levelName(curve, point, coding), point.strata[stratum.label]];
      const tip = `${stratumName(stratum)}; at ${level}; ${withInterval(probability, (end) => decimals(end, 2))}`;
      return { at: point.at, level: cutToFit(level), ...probability, group: stratumName(stratum), tip };
    }),
  );
  const title = shown.length > 1 ? "probability" : ["probability of", being(shown[0])];
  const uppers = analysis.membership?.curves.flatMap(({ points }) =>
    points.flatMap(({ strata }) => shown.map(({ label }) => strata[label].upper)),
  );
  const domain = [0, Math.ceil(10 * Math.max(...(uppers ?? []))) / 10];
  const y = (field: string) => ({ ...quantitative(field), title, scale: { domain }, axis: { tickCount: 5 } });
  const x = across("at", curve.covariate, false, size.width);
  if (isCurve(curve)) return plot(size, bandedCurve(values, { x, y: y("median"), color }));

  const isCrowded = values.some(({ level }) => 7 * level.length * curve.points.length > size.width);
  const axis = { labelAngle: isCrowded ? -30 : 0, title: cutToFit(curve.covariate) };
  const place = { x: { field: "level", sort: null, axis }, xOffset: { field: "group" }, color };
  return plot(size, [
    layer(values, { type: "rule", strokeWidth: 2, aria: false }, { ...place, y: y("lower"), y2: { field: "upper" } }),
    layer(values, { type: "point", filled: true, size: 60, opacity: 1 }, { ...place, y: y("median"), ...tips }),
  ]);
}

function membershipBlocks(subject: Subject): Blocks {
  const { analysis, coding, level, figure } = subject;
  if (!analysis.membership) return [];
  const { curves } = analysis.membership;
  const opening =
    "A covariate can act in two ways: on which stratum a subject is in, and on how soon the event comes within a stratum. " +
    "This section has the first, the next has the second, and the one after has both together.";
  const ofTable = `${oddsSentence(analysis)} Each is for one unit, with the other covariates held fixed. They are posterior medians, and are shrunk towards 1.`;
  const which = curves[0].isClear
    ? "each covariate that clearly matters"
    : "the covariate that comes nearest to a clear effect";
  const ofFigure =
    `Membership against ${which}, before any follow-up, with ${level} credible intervals. ` +
    "Each probability is an average over the rows, as if all had that value and kept their other covariates.";
  const plots = gridOf(curves, (curve, size) => membershipPlot(subject, curve, size));
  return [
    text(opening),
    list(membershipFindings(analysis, coding)),
    table(oddsRatioTable(analysis), ofTable),
    figure("membership", { ...plots, resolve: { scale: { xOffset: "independent" } } }, ofFigure),
  ];
}

/** Each covariate in each stratum, weighted by membership, and in all the rows. */
export function profileTable({ strata, n }: Analysis, data: Dataset): Table {
  const profiles = [...strata.map(({ profile }) => profile), profileOf(data, new Float64Array(n).fill(1))];
  const cell = ({ mean, sd }: CovariateProfile, l: number): string =>
    isDummy(data, l) ? `${decimals(100 * mean, 0)}%` : `${besideSpread(mean, sd, 3)} (${significant(sd)})`;
  return {
    columns: ["covariate", ...strata.map(stratumName), "all rows"],
    rows: data.covariates.map((name, l) => [
      name,
      ...profiles.map((profile) => (profile ? cell(profile[l], l) : null)),
    ]),
  };
}

export function membersSection(subject: Subject): Blocks {
  const { analysis, data } = subject;
  if (!analysis.strata[0]?.profile?.length) return scatterFigure(subject);
  const caption = prose(
    "Each covariate's mean (SD), or the percentage of 1s, with every row weighted by its probability of belonging to the stratum.",
    !analysis.membership &&
      "These describe the strata: in the model, a stratum's share does not depend on the covariates.",
  );
  return [membershipBlocks(subject), table(profileTable(analysis, data), caption), scatterFigure(subject)];
}
