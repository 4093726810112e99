// Why a stored cell is no longer one of the study's.
import type { Cell } from "../study.js";
import { differingAxes, keyOn } from "./levels.js";

type Known = Pick<Cell, "identity" | "settings" | "label">;

/** What has changed from a stored cell to its successor. */
function changes(old: Known, { identity: now, settings }: Known): string[] {
  const { engine, seed, source, covariates, method } = old.identity;
  const { generator, dataset, model } = settings;
  // Methods and full analyses see the covariates' names. Other fits do not, and have none in their identity.
  const isRenamed = covariates && now.covariates && covariates.join() !== now.covariates.join();
  const levels = Object.entries(settings)
    .filter(([name, level]) => old.settings[name] != null && level !== null && old.settings[name] !== level)
    .map(([name, level]) => `${name} went from ${old.settings[name]} to ${level}`);
  return [
    engine !== now.engine && `the engine went from version ${engine} to ${now.engine}`,
    seed !== now.seed && `the seed went from ${seed} to ${now.seed}`,
    source !== now.source && `${generator === null ? `the data of ${dataset}` : `generator ${generator}`} changed`,
    source === now.source && isRenamed && `a covariate of generator ${generator} was renamed`,
    method !== now.method && `the command or a file of method ${model} changed`,
    levels.length > 0 && levels.join(" and "),
  ].filter((change) => typeof change === "string");
}

/**
 * Why each of the stored cells is no longer in the study. A cell's successor is the present cell that has its label, or
 * else its levels on every setting and parameter that the study now varies.
 */
export function staleReasons(stale: readonly Known[], cells: readonly Cell[]): string[] {
  const varied = differingAxes(cells, Object.keys(cells[0].settings));
  const byLabel = new Map(cells.map((cell) => [cell.label, cell]));
  const byPlace = new Map(cells.map((cell) => [keyOn(cell, varied), cell]));
  return stale.map((old) => {
    const successor = byLabel.get(old.label) ?? byPlace.get(keyOn(old, varied));
    if (!successor) return "its levels are no longer in the grid";
    return changes(old, successor).join("; ") || "its settings changed";
  });
}
