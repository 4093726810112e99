type Pointer = number;

/** The exports of assembly/inference/, and of the two models that build on it. */
export interface InferenceExports {
  createTimes(y: Pointer, halfWidths: Pointer, entries: Pointer, firstLeft: number, firstRight: number): Pointer;
  createTerms(matrix: Pointer, columns: number, width: number, start: number): Pointer;
  evaluateLikelihood(model: Pointer, parameters: Pointer, gradient: Pointer, pointwise: Pointer): number;
  estimateInformation(model: Pointer, parameters: Pointer, stride: number): Pointer;

  createBaseline(start: number, width: number, cells: number, shapes: Pointer): Pointer;
  createFlexible(times: Pointer, baseline: Pointer, terms: Pointer, cut: number): Pointer;

  createComponent(kernel: number, start: number, onTime: Pointer, onOdds: Pointer): Pointer;
  createFinite(times: Pointer, terms: Pointer, components: Pointer): Pointer;
  largestStratum(model: Pointer): number;
  finiteMemberships(model: Pointer, parameters: Pointer, before: Pointer, after: Pointer, pointwise: Pointer): void;
}
