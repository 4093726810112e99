// The sections of an analysis, in their order.
import type { Coding } from "../../input/coding.js";
import type { Analysis } from "../../stratify/analysis.js";
import type { Dataset } from "../../survival/dataset.js";
import { withResolution } from "../../survival/resolution.js";
import { percent } from "../../text.js";
import { attempted, type Block, notice, text } from "../page/document.js";
import { diagnosticsSection } from "./diagnostics.js";
import { effectsSection, overallSection } from "./effects.js";
import { flexibleSection } from "./flexible.js";
import { entrySentence, plateauSentence } from "./follow-up.js";
import { dataSection } from "./histograms.js";
import { membersSection } from "./members.js";
import { scoresSection } from "./scores.js";
import { findingSentence, modelSentence } from "./sentences.js";
import { populationSection, strataSection } from "./strata.js";
import { isOnePopulation, type Subject } from "./subject.js";
import { checkOfFitSection, survivalSection } from "./survival.js";
import { uncertaintySection } from "./uncertainty.js";
import { averageSentence, presetSentence, verdictBlocks } from "./verdict.js";

/** The sections after the verdict, by their headings. One that does not apply builds no blocks, and is left out. */
const OF_STRATA = {
  Strata: strataSection,
  "Who is in each stratum": membersSection,
  "Effects within a stratum": effectsSection,
  "Both effects together": overallSection,
  "Check of fit": checkOfFitSection,
  "Survival by stratum": survivalSection,
  "Uncertainty of the partition": uncertaintySection,
  "Predictive scores": scoresSection,
  Diagnostics: diagnosticsSection,
  Data: dataSection,
};

const OF_ONE_POPULATION = {
  "How the covariates act": flexibleSection,
  "The population": populationSection,
  "Covariate effects": effectsSection,
  "Check of fit": checkOfFitSection,
  Diagnostics: diagnosticsSection,
  Data: dataSection,
};

interface BlockOptions {
  /** Starts every figure's name, so that several analyses can share a page: lower-case letters and digits. */
  prefix?: string;
  timeName?: string;
  coding?: Coding;
  /** The level of the section headings. */
  level?: 2 | 3;
  /** How the reader asks for the robust preset. The default is as in a study file. */
  robust?: string;
}

/** Every table and figure of an analysis, after its verdict and warnings. `data` has the covariates in their own units. */
export function analysisBlocks(analysis: Analysis, data: Dataset, options: BlockOptions = {}): Block[] {
  const { prefix, coding, timeName = "time", level = 2, robust = '"preset: robust"' } = options;
  // Intervals that only come from rounding keep Kaplan–Meier's curve, as in `observedSurvival`.
  const isTurnbull = data.bounds && withResolution(data, analysis.settings.resolution).unit === "none";
  const subject: Subject = {
    analysis,
    data,
    timeName,
    coding,
    level: percent(analysis.settings.level),
    curveName: isTurnbull ? "Turnbull" : "Kaplan–Meier",
    figure: (name, spec, caption) => ({ kind: "figure", name: prefix ? `${prefix}-${name}` : name, spec, caption }),
  };
  const section = (heading: string, blocks: Block[]): Block[] =>
    blocks.length > 0 ? [{ kind: "heading", text: heading, level }, ...blocks] : [];

  const paragraphs = [
    presetSentence(analysis, robust),
    `${findingSentence(analysis)} ${averageSentence(analysis)}`.trim(),
    entrySentence(analysis, data),
    plateauSentence(analysis),
    [modelSentence(analysis), ...analysis.notes].join(" "),
  ];
  const opening = [
    ...verdictBlocks(analysis),
    ...analysis.warnings.map(notice),
    ...paragraphs.filter(Boolean).map(text),
  ];
  const rest = Object.entries(isOnePopulation(analysis) ? OF_ONE_POPULATION : OF_STRATA).flatMap(([name, build]) => {
    const blocks = attempted(`The section "${name}"`, () => build(subject));
    return section(name, blocks);
  });
  const banner = analysis.provisional
    ? [notice("Provisional: the fit was interrupted, and all that follows could change.")]
    : [];
  return [...banner, ...section("Verdict", opening), ...rest];
}
