import { extent, mean, variance } from "../../numeric/summaries.js";
import { covariateColumn, type Dataset, standardized } from "../../survival/dataset.js";

/** Gives each covariate mean 0 and sample variance 1. In its own units, it is `means[l] + scales[l]` × that value. */
export function standardize(data: Dataset): { data: Dataset; means: number[]; scales: number[] } {
  const columns = data.covariates.map((_, l) => standardized(covariateColumn(data, l)));
  const x = data.x.map((_, at) => columns[at % columns.length].values[Math.floor(at / columns.length)]);
  return {
    data: { ...data, x },
    means: columns.map(({ centre }) => centre),
    scales: columns.map(({ spread }) => spread),
  };
}

/** The centre and the scale on which an effect is shrunk. A two-valued covariate moves by 2, so a rare one is shrunk like a common one. */
export function shrinkageScaleOf(values: Float64Array): { centre: number; scale: number } {
  const [least, most] = extent(values);
  const isTwoValued = values.every((value) => value === least || value === most);
  return { centre: mean(values), scale: (isTwoValued ? (most - least) / 2 : Math.sqrt(variance(values))) || 1 };
}
