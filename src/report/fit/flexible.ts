// What the flexible population found, in words, a table and figures.

import type { Analysis } from "../../stratify/analysis.js";
import type { FlexibleEffect, RatioPoint } from "../../stratify/models/flexible/findings.js";
import type { Table } from "../../table/table.js";
import { percent } from "../../text.js";
import { type Encoding, layer, logTicks, type Plot, palette, quantitative } from "../page/chart.js";
import { type Blocks, list, present, table, text } from "../page/document.js";
import { contrast, ratioWithInterval, significant, tableOf } from "./cells.js";
import {
  across,
  bandedCurve,
  cutToFit,
  DASHED,
  gridOf,
  MOST_PLOTS,
  onlyFirst,
  plot,
  type Size,
  titled,
  usesLogTime,
} from "./plots.js";
import type { Subject } from "./subject.js";

/** A sentence for each way in which an effect is not one hazard ratio. */
export function findingsOf({ flexible }: Analysis): string[] {
  const effects = flexible?.effects ?? [];
  return effects.flatMap((effect, l) => {
    const { covariate, course, curve, overTime, dependsOn } = effect;
    const [early, late] = [overTime[1], overTime[overTime.length - 2]].map(
      ({ median, at }) => `${significant(median, 2)} at time ${significant(at)}`,
    );
    // Each pair is named once.
    const later = dependsOn.filter((other) => effects.findIndex((one) => one.covariate === other) > l);
    return present<string>(
      curve && `${covariate} acts along a curve, not a straight line.`,
      course !== "steady" &&
        `The effect of ${covariate} ${course} with time: for ${contrast([effect.from, effect.to])}, the hazard ratio is ${early}, and ${late}.`,
      later.length > 0 && `The effect of ${covariate} depends on ${later.join(" and on ")}.`,
    );
  });
}

/** Each covariate's hazard ratio, or why it has none. */
export function hazardRatioTable({ flexible, settings }: Analysis): Table {
  const heading = `hazard ratio per unit (${percent(settings.level)} interval)`;
  const rows = (flexible?.effects ?? []).map(({ covariate, hazardRatio, course, curve, dependsOn, noEvents }) => {
    const reasons = [
      noEvents && "a level has no event",
      curve && "acts along a curve",
      course !== "steady" && `${course} with time`,
      dependsOn.length > 0 && `depends on ${dependsOn.join(", ")}`,
    ];
    const ratio = hazardRatio ? ratioWithInterval(hazardRatio) : "none holds";
    return { covariate, [heading]: ratio, "its effect": reasons.filter(Boolean).join("; ") || "steady" };
  });
  return tableOf(rows);
}

/** A ratio with its band, on a log scale, and a line at 1. */
function ratioPlot(points: RatioPoint[], x: Encoding["x"], title: string, size: Size): Plot {
  // Limits keep a band that runs off from flattening the curve.
  const medians = [1, ...points.map(({ median }) => median)];
  const least = Math.max(Math.min(...medians) / 5, Math.min(0.9, ...points.map(({ lower }) => lower)));
  const most = Math.min(Math.max(...medians) * 5, Math.max(1.1, ...points.map(({ upper }) => upper)));
  const scale = { type: "log" as const, domain: [least, most], nice: false, clamp: true };
  const axis = { values: logTicks(least, most), format: "~g", labelOverlap: true };
  const y = { ...quantitative("median"), scale, title, axis };
  const one = layer([{ median: 1 }], { type: "rule", color: "#777777", ...DASHED }, { y });
  return plot(size, [one, ...bandedCurve(points, { x, y, color: { value: palette[0] } })]);
}

function ratioFigures({ analysis, timeName, level, figure }: Subject, effects: FlexibleEffect[]): Blocks {
  const alongCovariate = ({ covariate, curve }: FlexibleEffect, size: Size): Plot =>
    ratioPlot(curve ?? [], across("at", covariate, false, size.width), "relative hazard", size);
  const alongTime = ({ covariate, from, to, overTime }: FlexibleEffect, size: Size): Plot => {
    const x = across("at", timeName, usesLogTime(analysis), size.width);
    return titled(`${cutToFit(covariate)}: ${contrast([from, to])}`, ratioPlot(overTime, x, "hazard ratio", size));
  };
  const band = `The band is a pointwise ${level} credible interval, and the other covariates are at their means.`;
  const figureOf = (name: string, shown: FlexibleEffect[], plotOf: typeof alongTime, caption: string) =>
    shown.length > 0 &&
    figure(name, gridOf(shown.slice(0, MOST_PLOTS), plotOf), caption, band, onlyFirst(MOST_PLOTS, shown.length));

  const curved = effects.filter(({ curve }) => curve);
  const ofCurved =
    "Effects that are curved: the hazard that has accrued by the median event time, relative to that at the covariate's median.";
  const changing = effects.filter(({ course }) => course !== "steady");
  const ofChanging = "Effects that change with time: the hazard ratio, from the early events to the late ones.";
  return [
    figureOf("effect-curves", curved, alongCovariate, ofCurved),
    figureOf("effects-over-time", changing, alongTime, ofChanging),
  ];
}

export function flexibleSection(subject: Subject): Blocks {
  const { analysis } = subject;
  if (!analysis.flexible?.effects.length) return [];
  const findings = findingsOf(analysis);
  const opening =
    "The flexible regression lets each effect bend, change with time and depend on the other covariates, as far as the data ask.";
  const caption =
    "A hazard ratio above 1 shortens survival. One is given where the data show no curve, no change with time and no dependence on " +
    "another covariate. The ratios are shrunk towards 1, so a weak effect is smaller than in a Cox model.";
  return [
    text(`${opening} ${findings.length > 0 ? "It found:" : "It found no clear sign of any of these."}`),
    list(findings),
    table(hazardRatioTable(analysis), caption),
    ratioFigures(subject, analysis.flexible.effects),
  ];
}
