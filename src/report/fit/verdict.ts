// The verdict, as a page and the terminal show it.

import type { Analysis } from "../../stratify/analysis.js";
import { type Gain, LEAST_DISTINCTNESS } from "../../stratify/verdict/rule.js";
import type { Verdict } from "../../stratify/verdict/verdict.js";
import type { Table } from "../../table/table.js";
import { counted, fixed, percent, withCommas } from "../../text.js";
import { type Blocks, folded, list, prose, table, text } from "../page/document.js";
import { tableOf } from "./cells.js";
import { kernelInWords } from "./sentences.js";

const withError = ({ gain, se }: Gain): string => `${fixed(gain, 1)} ± ${fixed(se, 1)}`;

/** The models of a verdict. One that was stored before engine 4 has only its rungs. */
function modelsOf({ models, rungs, kind }: Verdict): (Verdict["rungs"][number] & Partial<Verdict["models"][number]>)[] {
  return models ?? rungs.map((rung) => ({ ...rung, title: rung.kind.replace("-", " "), chosen: rung.kind === kind }));
}

/** The models that the verdict compares, from the simplest up. The terminal leaves out what concerns their chains. */
export function verdictTable(verdict: Verdict, withChains = true): Table {
  const rows = modelsOf(verdict).map((model, at) => ({
    model: model.title + (model.chosen ? " (verdict)" : "") + (model.isRough ? " *" : ""),
    "log score": fixed(model.logScore, 1),
    "gain over plain": at === 0 ? null : withError(model),
    "over flexible": model.overFlexible ? withError(model.overFlexible) : null,
    distinctness: fixed(model.distinctness, 2),
    ...(withChains && { "rough rows": model.roughRows, sweeps: withCommas(model.sweeps) }),
    "R-hat": fixed(model.rhat, 3),
  }));
  return tableOf(rows);
}

/** What the plain model is, the one gain that the table does not show, and the table's footnote. */
export function gainSentence({ kernel, effects, models = [] }: Verdict): string {
  const isForPapers = models.every(({ chosen, family }) => !chosen || family.endsWith("-effects"));
  return prose(
    `Gains are given ± their standard error (SE). The plain model is ${kernelInWords(kernel)}.`,
    effects && isForPapers && `Different effects gain ${withError(effects)} over the same effects.`,
    models.some(({ isRough }) => isRough) && "* This model had only a short run, so its score and R-hat are rough.",
  );
}

/** For strata that the verdict had no part in choosing: how they stand to it, and the preset, which the reader writes as `robust`. */
export function presetSentence({ settings, strata }: Analysis, robust: string): string {
  if (settings.preset === "robust" || (settings.choose ?? "model") !== "model") return "";
  const doubtful = strata.filter(({ doubt }) => doubt).length;
  const marked = doubtful === 0 ? "" : `, and marks ${doubtful === strata.length ? "every one" : doubtful} as doubtful`;
  return (
    `What follows is by the paper's method, which can split one population. It finds ${counted(strata.length, "stratum", "strata")}${marked}. ` +
    `Use ${robust} for strata that follow the verdict.`
  );
}

/** Which models predict survival, unless the reported one does so alone. */
export function averageSentence({ average, strata }: Analysis): string {
  if (!average) return "";
  const parts = average.map(({ model, weight }) => `${model} (${percent(Math.round(100 * weight) / 100)})`);
  const source =
    average.length === 1
      ? `come from the model "${average[0].model}"`
      : `average several models, as that predicts better than the one reported below: ${parts.join("; ")}`;
  const own = strata.length > 1 ? " Each stratum's estimates and probabilities are the reported model's alone." : "";
  return `Predicted survival and the check of fit ${source}.${own}`;
}

/** The verdict's sentence and its table. */
export function verdictBlocks({ verdict, settings }: Analysis): Blocks {
  if (!verdict) return text("This analysis was stored without a verdict. Run its study again to get one.");
  const caption = prose(
    "The log score says how well a model predicts each row from all the others; higher is better.",
    gainSentence(verdict),
    settings.choose !== "verdict" &&
      "These models are fitted apart, with the robust preset's priors, so do not compare their scores with the LPML.",
  );
  const { beating, ahead, behind } = LEAST_DISTINCTNESS;
  const grades = [
    "Distinctness is the share of the doubt about a row's stratum that its time removes, beyond what its covariates do. It is given for strata that could have won.",
    `Strong evidence needs gains that count over both models of one population, and a distinctness of ${beating}.`,
    `Suggestive evidence needs one over the plain model, and a distinctness of ${ahead} if the strata are ahead of the flexible model, ` +
      `or of ${behind} if they are behind it by less than two SEs.`,
    "Shares that clearly depend on the covariates can imitate almost any population. Unless a stratum is cured, they need strong evidence.",
  ];
  const items = [
    "A gain counts if it exceeds both 4 and twice its SE.",
    ...(verdict.models ? grades : []),
    "A rough row is one whose score is imprecise. Sweeps are those of each chain, and R-hat is near 1 if the chains agree.",
  ];
  const rules = folded("How the verdict follows from the table", list(items));
  return [text(verdict.sentence), table(verdictTable(verdict), caption), rules];
}
