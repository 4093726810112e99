import type { Dataset } from "../../survival/dataset.js";
import { withHeapsWidened } from "../../survival/heaps.js";
import { withResolution } from "../../survival/resolution.js";
import type { ReportedSettings } from "../plan.js";
import type { CovariateScale } from "../strata/coefficients.js";
import { standardize } from "./standardize.js";

/** A data set as a model sees it. */
export interface Prepared {
  data: Dataset;
  covariates: CovariateScale[];
  /** The unit that the times are rounded to. */
  unit: number | "none";
  notes: string[];
}

/** Makes rounded and heaped events intervals, and standardises the covariates or, under M0, drops them. */
export function prepare({ otherReadings: _, ...original }: Dataset, settings: ReportedSettings): Prepared {
  // A direction of rounding says that there is a unit.
  const resolution = original.rounded && settings.resolution === "none" ? "auto" : settings.resolution;
  const rounded = withResolution(original, resolution, original.rounded);
  const widened = settings.heaps === "widen" ? withHeapsWidened(rounded.data, rounded.unit) : { data: rounded.data };
  const scaled = settings.standardize ? standardize(widened.data) : undefined;
  return {
    data: { ...(scaled ?? widened).data, ...(settings.model === "M0" && { covariates: [], x: new Float64Array() }) },
    covariates: original.covariates.map((name, l) => ({
      name,
      baseline: scaled?.means[l] ?? 0,
      scale: scaled?.scales[l] ?? 1,
    })),
    unit: rounded.unit,
    notes: [rounded.note, widened.note].filter((note) => note !== undefined),
  };
}
