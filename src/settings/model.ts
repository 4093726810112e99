// The settings that define the model: its likelihood and its priors.
import { z } from "zod";
import { kernelNames } from "../survival/kernels.js";
import { nameSchema, onlyWith, sharing } from "./setting.js";

/** The mixing measures that a user can choose. */
export const priorNames = ["nig", "dp", "py", "mfm"] as const;
export type PriorName = (typeof priorNames)[number];

/** M0: no covariate effect. M1: one effect for all clusters. M2: an effect for each cluster. */
export const modelNames = ["M0", "M1", "M2"] as const;
export type ModelName = (typeof modelNames)[number];

const positive = z.number().min(1e-6).max(1e6);

const shared = { decides: "chain", fit: { group: "Model" } } as const;

export const modelSettings = sharing(shared, {
  variant: {
    schema: nameSchema,
    help: "A name for this block's settings, to show in figures. It changes no number.",
    default: null,
    decides: "label",
    fit: undefined,
  },
  preset: {
    schema: z.enum(["paper", "robust"]),
    help: "A set of values for the other settings: the paper's method, or one for real data. A setting that is given overrides it.",
    default: "paper",
  },
  model: {
    schema: z.union([z.enum(modelNames), nameSchema]),
    help: "M0: no covariate effect. M1: one effect for all clusters. M2: an effect for each cluster.",
    default: "M2",
    fit: { group: "Model", schema: z.enum(modelNames) },
  },
  kernel: {
    schema: z.enum([...kernelNames, "all", "mixed"]),
    help: "The law of the times in a cluster. `all` fits the three and keeps the best by marginal LPML; `mixed` gives each cluster its own.",
    default: "weibull",
    robust: "mixed",
  },
  prior: {
    schema: z.enum(priorNames),
    help: "The mixing measure: normalised inverse Gaussian, Dirichlet, Pitman–Yor, or a mixture of finite mixtures.",
    default: "nig",
    robust: "mfm",
  },
  alpha: {
    schema: z.union([positive, z.literal("matched")]),
    help: "The measure's mass. `matched` expects as many clusters as the default `nig`.",
    default: 1,
    applies: onlyWith("prior", "nig", "dp", "py"),
  },
  alphaShape: {
    schema: positive.min(0.01),
    help: "The shape of a gamma prior on the mass.",
    default: null,
    applies: onlyWith("prior", "nig", "dp"),
  },
  alphaRate: {
    schema: positive,
    help: "The rate of that gamma prior.",
    default: null,
    applies: onlyWith("prior", "nig", "dp"),
  },
  discount: {
    schema: z.number().min(0).max(0.95),
    help: "The Pitman–Yor discount.",
    default: 0.25,
    applies: onlyWith("prior", "py"),
  },
  inverseGammaOn: {
    schema: z.enum(["variance", "scale"]),
    help: "Whether the base measure's inverse gamma is on ζ² or on ζ.",
    default: "variance",
  },
  scalePrior: {
    schema: z.enum(["fixed", "learned"]),
    help: "The inverse gamma's scale: fixed at 1, as in the paper, or learned from the clusters.",
    default: "fixed",
    robust: "learned",
  },
  scaleShape: {
    schema: positive.min(0.1),
    help: "The inverse gamma's shape.",
    default: 5,
    robust: 2,
  },
  thetaVariance: {
    schema: z.union([positive, z.literal("scaled")]),
    help: "The prior variance of each coefficient. `scaled` is that of μ divided by the number of covariates.",
    default: 20,
    robust: "scaled",
  },
  muPrior: {
    schema: z.enum(["recorded", "fitted"]),
    help: "The mean and variance of μ's prior: those of the recorded log times, or of a normal law fitted to them with their censoring.",
    default: "recorded",
    robust: "fitted",
  },
  resolution: {
    schema: z.union([z.number().min(1e-12).max(1e12), z.enum(["auto", "none"])]),
    help: "The unit that times were rounded to: an event is then the interval that rounds to it. `auto` finds the unit from the data.",
    default: "none",
    robust: "auto",
  },
  heaps: {
    schema: z.enum(["keep", "widen"]),
    help: "What to do with a time at which far more events are recorded than beside it. `widen` takes them as rough times, so that they do not become a stratum.",
    default: "keep",
    robust: "widen",
  },
});
