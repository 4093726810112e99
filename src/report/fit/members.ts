// Who is in each stratum.
import type { Analysis } from "../../stratify/analysis.js";
import { type CovariateProfile, profileOf } from "../../stratify/strata/cohort.js";
import type { Dataset } from "../../survival/dataset.js";
import { kernelNames } from "../../survival/kernels.js";
import type { Table } from "../../table/table.js";
import { type Block, table } from "../page/document.js";
import { besideSpread, decimals, significant, stratumName } from "./cells.js";
import { isDummy } from "./scatter.js";
import { kernelInWords } from "./sentences.js";
import type { Subject } from "./subject.js";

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

function kernelTable({ strata }: Analysis): Table {
  return {
    columns: ["kernel", ...strata.map(stratumName)],
    rows: kernelNames.map((name) => [
      kernelInWords(name),
      ...strata.map(({ kernels }) => decimals(kernels?.[name] ?? 0, 2)),
    ]),
  };
}

export function membersSection({ analysis, data }: Subject): Block[] {
  const [first] = analysis.strata;
  const ofProfiles =
    "Each covariate's mean (SD), or the percentage of 1s, with every row weighted by its probability of belonging to the stratum. " +
    "These describe the strata: in the model, a stratum's share does not depend on the covariates.";
  const ofKernels = "The posterior probability of each kernel, the law of a stratum's times.";
  return [
    ...(first?.profile?.length ? [table(profileTable(analysis, data), ofProfiles)] : []),
    ...(first?.kernels && analysis.settings.kernel === "mixed" ? [table(kernelTable(analysis), ofKernels)] : []),
  ];
}
