// A finite mixture's likelihood on a data set, as assembly/finite/ computes it.
import type { Dataset } from "../../../survival/dataset.js";
import { fittedKernelNames } from "../../../survival/kernels.js";
import { EngineLikelihood, EngineRows } from "../engine-likelihood.js";
import { type Coefficients, type FiniteLayout, parameterPlacesOf, type Scales } from "./layout.js";

/** The information is estimated from at most about so many events, and as large a share of the other rows. */
const INFORMING_EVENTS = 1500;

/** A data set inside the engine. A search tries many mixtures on one. */
export class FiniteRows extends EngineRows {
  readonly columns: number;
  readonly events: number;

  constructor(data: Dataset, { time, columns }: Scales) {
    super(data, time);
    this.events = data.event.reduce((total, happened) => total + happened, 0);
    this.columns = this.matrix(columns.length, (row) =>
      columns.map(({ covariate, centre, scale }) => (data.x[row * columns.length + covariate] - centre) / scale),
    );
  }
}

/** Each stratum's probability for each row: given its covariates and entry, and given its time too. */
export type Memberships = Record<"before" | "after", Float64Array[]>;

export class FiniteLikelihood extends EngineLikelihood {
  private readonly strata: number;
  /** The places of the strata's μ among the parameters. */
  private readonly locations: number[];
  private chances?: Record<keyof Memberships, number>;

  constructor(rows: FiniteRows, layout: FiniteLayout) {
    const { wasm } = rows;
    const places = parameterPlacesOf(layout);
    const termsOf = ({ start, width }: Coefficients): number =>
      wasm.call.createTerms(rows.columns, layout.columns.length, width, start);
    const own = places.strata.map(({ theta, odds }) => [termsOf(theta), termsOf(odds)]);
    if (layout.gammaShape !== undefined) wasm.call.setGammaShape(layout.gammaShape);
    const components = Int32Array.from(layout.kernels, (kernel, k) => {
      const index = kernel === "cured" ? -1 : fittedKernelNames.indexOf(kernel);
      return wasm.call.createComponent(index, places.strata[k].start, own[k][0], own[k][1]);
    });
    const terms = Int32Array.of(termsOf(places.theta), ...own.slice(1).flat());
    const model = wasm.call.createFinite(rows.times, wasm.copy(terms), wasm.copy(components));
    super(rows, model, places.size, Math.max(1, Math.ceil(rows.events / INFORMING_EVENTS)));
    this.strata = components.length;
    this.locations = places.strata.flatMap(({ start }, k) => (layout.kernels[k] === "cured" ? [] : start));
  }

  /** The size of the largest stratum comes first. */
  override watched(parameters: Float64Array): number[] {
    const { wasm, order } = this.rows;
    const largest = this.strata === 1 ? order.length : wasm.call.largestStratum(this.model);
    return [largest, parameters[0], ...this.locations.map((place) => parameters[place])];
  }

  memberships(parameters: Float64Array): Memberships & { logLikelihoods: Float64Array } {
    const { rows, strata } = this;
    const bytes = 8 * rows.order.length;
    this.chances ??= { before: rows.wasm.allocate(strata * bytes), after: rows.wasm.allocate(strata * bytes) };
    const { before, after } = this.chances;
    rows.wasm.call.finiteMemberships(this.model, this.load(parameters), before, after, rows.pointwise);
    const read = (address: number) => Array.from({ length: strata }, (_, k) => rows.byRow(address + k * bytes));
    return { before: read(before), after: read(after), logLikelihoods: rows.logLikelihoods() };
  }
}
