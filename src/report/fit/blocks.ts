// The sections of an analysis, in their order.

import type { Coding } from "../../input/coding.js";
import type { Analysis } from "../../stratify/analysis.js";
import type { Dataset } from "../../survival/dataset.js";
import { withResolution } from "../../survival/resolution.js";
import { percent } from "../../text.js";
import { attempted, type Block, notice, present, prose, section, text } from "../page/document.js";
import { diagnosticsSection } from "./diagnostics.js";
import { effectsSection, overallSection } from "./effects.js";
import { flexibleSection } from "./flexible.js";
import { membersSection } from "./membership.js";
import { dataSection } from "./rows.js";
import { scoresSection } from "./scores.js";
import { entrySentence, findingSentence, modelSentence, plateauSentence } from "./sentences.js";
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
  const { coding, timeName = "time", level = 2, robust = '"preset: robust"' } = options;
  const prefix = options.prefix ? `${options.prefix}-` : "";
  // Intervals that only come from rounding keep Kaplan–Meier's curve, as in `observedSurvival`.
  const isTurnbull = data.bounds && withResolution(data, analysis.settings.resolution).unit === "none";
  const subject: Subject = {
    analysis,
    data,
    timeName,
    coding,
    level: percent(analysis.settings.level),
    curveName: isTurnbull ? "Turnbull" : "Kaplan–Meier",
    figure: (name, spec, ...caption) => ({ kind: "figure", name: prefix + name, spec, caption: prose(caption) }),
  };
  const paragraphs = present<string>(
    presetSentence(analysis, robust),
    prose(findingSentence(analysis), averageSentence(analysis)),
    entrySentence(analysis, data),
    plateauSentence(analysis),
    prose(modelSentence(analysis), analysis.notes),
  );
  return present<Block>(
    analysis.provisional && notice("Provisional: the fit was interrupted, and all that follows could change."),
    section("Verdict", [verdictBlocks(analysis), analysis.warnings.map(notice), paragraphs.map(text)], level),
    Object.entries(isOnePopulation(analysis) ? OF_ONE_POPULATION : OF_STRATA).map(([name, build]) => {
      const blocks = attempted(`The section "${name}"`, () => build(subject));
      return section(name, blocks, level);
    }),
  );
}
