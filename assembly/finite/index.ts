// What src/stratify/models/finite/likelihood.ts calls.
import { Times } from "../inference/likelihood";
import { Terms } from "../inference/terms";
import { kernels } from "../kernels";
import { FiniteComponent } from "./component";
import { FiniteLikelihood } from "./likelihood";

/** A negative kernel makes a cured stratum. */
export function createComponent(kernel: i32, start: i32, onTime: Terms, onOdds: Terms): FiniteComponent {
  return new FiniteComponent(kernels[max(0, kernel)], kernel < 0, start, onTime, onOdds);
}

export function createFinite(
  times: Times,
  terms: StaticArray<Terms>,
  components: StaticArray<FiniteComponent>,
): FiniteLikelihood {
  return new FiniteLikelihood(times, terms, components);
}

export function largestStratum(model: FiniteLikelihood): f64 {
  return model.largestStratum();
}

export function finiteMemberships(
  model: FiniteLikelihood,
  parameters: StaticArray<f64>,
  before: StaticArray<f64>,
  after: StaticArray<f64>,
  pointwise: StaticArray<f64>,
): void {
  model.memberships(parameters, before, after, pointwise);
}
