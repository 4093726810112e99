// Every family of models, and the forms in which their draws are saved.
import { z } from "zod";
import { type AnalysisSettings, tunesGibbs } from "../plan.js";
import type { Candidate, Family } from "./family.js";
import { cure, membership } from "./finite/family.js";
import { savedFlexibleSchema } from "./flexible/saved.js";
import { differentEffects, sameEffects } from "./mixture/family.js";
import { savedMixtureSchema } from "./mixture/saved.js";

export const savedDrawsSchema = z.discriminatedUnion("form", [savedMixtureSchema, savedFlexibleSchema]);
export type SavedDraws = z.infer<typeof savedDrawsSchema>;

export type AnyCandidate = Candidate<SavedDraws>;

/** Up to so many rows, doubt about the number of strata and their kernels matters, and averaging over it costs little. */
const SMALL_TABLE = 500;

/**
 * The families that face the plain regression and the flexible population. Of two that predict about equally well, the
 * earlier is reported. The paper's mixtures come early in a small table, or if the settings are meant for them.
 */
export function familiesFor(rows: number, settings: AnalysisSettings): Family<AnyCandidate>[] {
  const papers = [sameEffects, differentEffects];
  return rows <= SMALL_TABLE || tunesGibbs(settings) ? [cure, ...papers, membership] : [cure, membership, ...papers];
}
