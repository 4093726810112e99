import { wildWords } from "../report/study/terminal.js";
import { type Wild, wildEstimates } from "../store/coverage.js";
import { remark } from "./command.js";
import { readStudyIn } from "./common.js";

/** Says so if a fit has diverged. */
export function warnIfWild(wild?: Wild): void {
  if (wild) remark(`Warning: ${wildWords(wild)}`);
}

/** Looks for such a fit in a store: in any cell, or in those with these ids. */
export async function warnOfWildEstimates(store: string, ids?: number[]): Promise<void> {
  warnIfWild(await readStudyIn(store, (db, study) => wildEstimates(db, study, ids)));
}
