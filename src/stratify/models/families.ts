// Every family of models, and the forms in which their draws are saved.
import { z } from "zod";
import type { Candidate, Family } from "./family.js";
import { finiteMixture } from "./finite/family.js";
import { savedFlexibleSchema } from "./flexible/saved.js";
import { differentEffects, sameEffects } from "./mixture/family.js";
import { savedMixtureSchema } from "./mixture/saved.js";

export const savedDrawsSchema = z.discriminatedUnion("form", [savedMixtureSchema, savedFlexibleSchema]);
export type SavedDraws = z.infer<typeof savedDrawsSchema>;

export type AnyCandidate = Candidate<SavedDraws>;

/** Those that face the plain regression and the flexible population, from the simplest up. */
export const families: Family<AnyCandidate>[] = [sameEffects, differentEffects, finiteMixture];
