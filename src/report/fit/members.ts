// Who is in each stratum.
import type { Analysis } from "../../stratify/analysis.js";
import { type CovariateProfile, profileOf } from "../../stratify/strata/cohort.js";
import type { Dataset } from "../../survival/dataset.js";
import type { Table } from "../../table/table.js";
import { type Block, table } from "../page/document.js";
import { besideSpread, decimals, significant, stratumName } from "./cells.js";
import { membershipBlocks } from "./membership.js";
import { isDummy, scatterFigure } from "./scatter.js";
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

export function membersSection(subject: Subject): Block[] {
  const { analysis, data } = subject;
  if (!analysis.strata[0]?.profile?.length) return scatterFigure(subject);
  const caption =
    "Each covariate's mean (SD), or the percentage of 1s, with every row weighted by its probability of belonging to the stratum." +
    (analysis.membership
      ? ""
      : " These describe the strata: in the model, a stratum's share does not depend on the covariates.");
  return [...membershipBlocks(subject), table(profileTable(analysis, data), caption), ...scatterFigure(subject)];
}
