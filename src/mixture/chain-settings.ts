import type { ModelName, PriorName } from "../settings/model.js";
import { type Filled, filled, type Settings, settingTable } from "../settings/table.js";
import type { KernelName } from "../survival/kernels.js";
import { matchedAlpha } from "./expected-clusters.js";

/** The settings that a chain takes as they are. */
const PLAIN = [
  "discount",
  "inverseGammaOn",
  "scalePrior",
  "scaleShape",
  "thetaVariance",
  "muPrior",
  "moves",
  "auxiliaries",
  "startClusters",
  "iterations",
  "burnIn",
  "thin",
] as const;

/** Everything that determines a chain, besides its data and its seed. src/settings/ explains each. */
export interface ChainSettings extends Pick<Filled, (typeof PLAIN)[number]> {
  model: ModelName;
  kernel: KernelName | "mixed";
  prior: PriorName;
  /** The mixing measure's mass: fixed, or the starting value when `alphaPrior` is given. */
  alpha: number;
  alphaPrior?: { shape: number; rate: number };
}

const matches = new Map<string, number>();

function massOf({ alpha, prior, discount }: Filled, n: number): number {
  if (alpha !== "matched") return alpha;
  if (prior === "nig" || prior === "mfm") return 1;
  const sigma = prior === "py" ? discount : 0;
  const mass = matches.get(`${n} ${sigma}`) ?? matchedAlpha(n, sigma);
  matches.set(`${n} ${sigma}`, mass);
  return mass;
}

/** The settings of a chain of a built-in model with one kernel, on n rows. Unset ones have a study's defaults. */
export function chainSettingsOf(given: Partial<Settings>, n: number): ChainSettings {
  const settings = filled(given);
  const { model, kernel, prior, alphaShape: shape, alphaRate: rate } = settings;
  if (kernel === "all") throw new RangeError("A chain has one kernel.");
  const plain = Object.fromEntries(PLAIN.map((name) => [name, settings[name]])) as Pick<Filled, (typeof PLAIN)[number]>;
  return {
    model: model as ModelName,
    kernel,
    prior,
    alpha: massOf(settings, n),
    ...plain,
    ...(shape !== null &&
      rate !== null &&
      settingTable.alphaShape.applies?.when(settings) && { alphaPrior: { shape, rate } }),
  };
}

/** The settings of the paper's simulation study. */
export const defaultChainSettings = chainSettingsOf({}, 1);
