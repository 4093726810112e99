// Why a stored cell is no longer one of the study's. Each rule gives its reason, if it applies.
import type { Cell } from "../study.js";
import { differingAxes, keyOn } from "./levels.js";

type Known = Pick<Cell, "identity" | "settings" | "label">;
type Rule = (old: Known, now: Known) => string | false;

const engineChanged: Rule = ({ identity: old }, { identity: now }) =>
  old.engine !== now.engine && `the engine went from version ${old.engine} to ${now.engine}`;

const seedChanged: Rule = ({ identity: old }, { identity: now }) =>
  old.seed !== now.seed && `the seed went from ${old.seed} to ${now.seed}`;

const sourceChanged: Rule = (old, { identity, settings: { generator, dataset } }) =>
  old.identity.source !== identity.source &&
  (generator === null ? `the data of ${dataset} changed` : `generator ${generator} changed`);

/** Methods and full analyses see the covariates' names. Other fits do not, and have none in their identity. */
const covariateRenamed: Rule = ({ identity: old }, { identity: now, settings }) =>
  old.source === now.source &&
  old.covariates !== undefined &&
  now.covariates !== undefined &&
  old.covariates.join() !== now.covariates.join() &&
  `a covariate of generator ${settings.generator} was renamed`;

const methodChanged: Rule = (old, now) =>
  old.identity.method !== now.identity.method && `the command or a file of method ${now.settings.model} changed`;

const levelsChanged: Rule = ({ settings: old }, { settings: now }) => {
  const changed = Object.keys(now).filter((name) => old[name] != null && now[name] !== null && old[name] !== now[name]);
  return changed.length > 0 && changed.map((name) => `${name} went from ${old[name]} to ${now[name]}`).join(" and ");
};

const rules = [engineChanged, seedChanged, sourceChanged, covariateRenamed, methodChanged, levelsChanged];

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
    const reasons = rules.map((rule) => rule(old, successor)).filter(Boolean);
    return reasons.join("; ") || "its settings changed";
  });
}
