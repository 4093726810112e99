// Cases in which the joint moves, which are meant for large clusters, act on six rows.
import type { ChainSettings } from "../../../src/mixture/chain-settings.js";
import { type Case, everyKind } from "./cases.js";

/** A crossover needs M2, and a covariate with two values. */
export const twoArms = everyKind.map((row, i) => ({ ...row, x: [i % 2 === 0 ? -0.5 : 1.5] }));

const NONE = { hamiltonian: 0, splitMerge: 0, kernel: 0, birthDeath: 0, temper: 0 };

/** The chance that a sweep has each move. Where many components come and go, the lightest would often get no row. */
export const schedules = {
  "Hamiltonian move": { ...NONE, hamiltonian: 1 },
  "split–merge": { ...NONE, splitMerge: 1 },
  "kernel change": { ...NONE, kernel: 1 },
  "birth–death": { ...NONE, birthDeath: 1, crossover: 0, leastWeight: 0.3 },
  crossover: { ...NONE, birthDeath: 0.5, crossover: 1 },
  tempering: { ...NONE, temper: 0.15, leastWeight: 1 },
  "every move": { hamiltonian: 1, splitMerge: 1, kernel: 1, birthDeath: 0.3, temper: 0.01 },
};
export type ScheduleName = keyof typeof schedules;

export function jointCase(schedule: ScheduleName, settings: Partial<ChainSettings>, sweeps: number): Case {
  const joint = { leastWeight: 0.1, ...schedules[schedule] };
  return { settings: { ...settings, moves: "joint" }, options: { joint }, sweeps };
}
