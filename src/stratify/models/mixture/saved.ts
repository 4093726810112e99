// Draws of a mixing measure, as a saved model holds them.
import { z } from "zod";
import { cached } from "../../../collections.js";
import { MixtureLaw } from "../../../mixture/predictive.js";
import type { Atom } from "../../../mixture/random-measure.js";
import { rounded, sum } from "../../../numeric/summaries.js";
import type { Wasm } from "../../../numeric/wasm.js";
import { fittedKernelNames, kernelsOfFit } from "../../../survival/kernels.js";
import { BLOCK_ROWS, type EngineDraws, writeRow } from "../../../survival/law.js";

const atomSchema = z.object({
  weight: z.number().min(0),
  kernel: z.enum(fittedKernelNames),
  mu: z.number(),
  zeta: z.number().positive(),
  theta: z.array(z.number()),
  odds: z.array(z.number()).optional(),
  cured: z.literal(true).optional(),
  /** The stratum that it belongs to, from 1, if any. */
  stratum: z.int().positive().nullable(),
});

export const savedMixtureSchema = z.object({
  form: z.literal("mixture"),
  gammaShape: z.number().min(1e-3).max(1e6).optional(),
  /** Draws of the mixing measure from its posterior. */
  draws: z.array(z.array(atomSchema).min(1)).min(1),
});

export type SavedMixture = z.infer<typeof savedMixtureSchema>;

/** One draw's atoms to nine digits, given the stratum of each, from 0. */
export function savedAtoms(atoms: Atom[], stratumOf: (number | null)[]): SavedMixture["draws"][number] {
  const short = (value: number): number => rounded(value, 9);
  return atoms.map(({ weight, kernel, mu, zeta, theta, odds, cured }, j) => {
    const label = stratumOf[j] ?? null;
    return {
      weight: short(weight),
      kernel,
      mu: short(mu),
      zeta: short(zeta),
      theta: theta.map(short),
      ...(odds && { odds: odds.map(short) }),
      ...(cured && { cured }),
      stratum: label === null ? null : label + 1,
    };
  });
}

type Mixture = Omit<SavedMixture, "form">;

/** What is wrong, if the draws do not fit each other, or so many covariates. */
export function mixtureFault({ draws, gammaShape }: Mixture, covariates: number): string | undefined {
  const atoms = draws.flat();
  const uncured = atoms.filter(({ cured }) => !cured);
  if (draws.some((measure) => measure.every(({ cured }) => cured))) return "a draw has only cured atoms";
  const { length } = uncured[0].theta;
  const isWhole =
    (length === 0 || length === covariates) &&
    uncured.every(({ theta }) => theta.length === length) &&
    atoms.every(({ odds }) => !odds || odds.length === covariates);
  if (!isWhole) return "its draws do not fit its covariates";
  if (draws.some((measure) => measure.some(({ odds }) => !odds !== !measure[0].odds)))
    return "only some atoms of a draw have odds";
  if (draws.some((measure) => Math.abs(sum(measure.map(({ weight }) => weight)) - 1) > 1e-4))
    return "the weights of a draw do not add up to 1";
  if (gammaShape === undefined && uncured.some(({ kernel }) => kernel === "gamma"))
    return "its generalised gamma has no shape";
}

export function mixtureLaws({ draws, gammaShape }: Mixture): MixtureLaw[] {
  const kernels = kernelsOfFit(gammaShape);
  return draws.map((measure) => new MixtureLaw(measure, kernels));
}

export function mixtureDraws(wasm: Wasm, { draws, gammaShape = 1 }: Mixture, covariates: number): EngineDraws {
  const { call } = wasm;
  const columns = wasm.allocate(8 * BLOCK_ROWS * covariates);
  call.setGammaShape(gammaShape);
  const tables = new Map<string, number>();
  const copy = (slopes: number[]) => wasm.copy(Float64Array.from(slopes));

  const addresses = draws.map((measure) => {
    const uncured = measure.filter(({ cured }) => !cured);
    const isShared = uncured.every(({ theta }) => theta.every((slope, l) => slope === uncured[0].theta[l]));
    const shared = copy(uncured[0].theta);
    const atoms = [...uncured, ...measure.filter(({ cured }) => cured)].map((atom) => {
      const { weight, kernel, mu, zeta, theta, odds, stratum } = atom;
      const table = cached(tables, kernel, () => call.createSurvivalTable(fittedKernelNames.indexOf(kernel)));
      return call.createAtom(
        weight,
        table,
        mu,
        zeta,
        isShared ? shared : copy(theta),
        odds ? copy(odds) : 0,
        stratum ?? 0,
      );
    });
    return call.createMixtureDraw(columns, wasm.copy(Int32Array.from(atoms)), uncured.length);
  });
  return { addresses, setRow: (row, x) => writeRow(wasm, columns, row, x) };
}
