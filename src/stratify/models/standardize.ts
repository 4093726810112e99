import { extent, mean, variance } from "../../numeric/summaries.js";
import { covariateColumn, type Dataset } from "../../survival/dataset.js";

/** Covariate l in its own units is `means[l] + scales[l]` × its value in `data`. */
export interface Standardized {
  data: Dataset;
  means: number[];
  scales: number[];
}

/** Gives each covariate mean 0 and sample variance 1. A constant one is only centred. */
export function standardize(data: Dataset): Standardized {
  const columns = data.covariates.map((_, l) => covariateColumn(data, l));
  const varies = columns.map((column) => column.some((value) => value !== column[0]));
  const means = columns.map((column, l) => (varies[l] ? mean(column) : column[0]));
  const scales = columns.map((column, l) => (varies[l] && Math.sqrt(variance(column))) || 1);
  const p = columns.length;
  return { data: { ...data, x: data.x.map((value, at) => (value - means[at % p]) / scales[at % p]) }, means, scales };
}

/** The centre and the scale on which an effect is shrunk. A two-valued covariate moves by 2, so a rare one is shrunk like a common one. */
export function shrinkageScaleOf(values: Float64Array): { centre: number; scale: number } {
  const [least, most] = extent(values);
  const isTwoValued = values.every((value) => value === least || value === most);
  return { centre: mean(values), scale: (isTwoValued ? (most - least) / 2 : Math.sqrt(variance(values))) || 1 };
}
