// Neal's (2000) Algorithm 8, on the log scale: slow, but right however small a row's likelihoods are.

import { exp, log } from "../numeric/elementary";
import { Random } from "../numeric/random";
import { unset } from "../unset";
import { Atom, NONE } from "./atom";
import { drawKernel, drawLocation, drawZeta } from "./base-measure";
import { atoms, clusterCount, open, slotCount } from "./clusters";
import { rowCount } from "./rows";
import { chainRandom, mixingMeasure } from "./state";

let auxiliaries = unset<StaticArray<Atom>>();
/** For each of a row's choices: the slots, then the auxiliaries. */
let choiceLogWeights = unset<StaticArray<f64>>();

export function prepareAuxiliaries(count: i32): void {
  auxiliaries = new StaticArray<Atom>(count);
  choiceLogWeights = new StaticArray<f64>(rowCount + 1 + count);
  for (let j = 0; j < count; j++) auxiliaries[j] = new Atom();
}

export function drawAuxiliaries(stream: Random): void {
  for (let j = 0; j < auxiliaries.length; j++) {
    const atom = auxiliaries[j];
    atom.kernelIndex = drawKernel(stream);
    atom.zeta = drawZeta(stream);
    drawLocation(atom, stream);
    atom.derive();
  }
}

/** The atom of a choice. If the row has emptied its `former` cluster, that atom stands in for the first auxiliary. */
function atomOfChoice(choice: i32, former: Atom): Atom {
  if (choice < slotCount) return atoms[choice];
  const emptied = former !== NONE && former.size === 0;
  return choice === slotCount && emptied ? former : auxiliaries[choice - slotCount];
}

/** log Σ weight × likelihood over the choices of a row that has left its `former` cluster, beside `others` clusters. */
export function weighChoices(row: i32, former: Atom, others: i32): f64 {
  const choices = slotCount + auxiliaries.length;
  const auxiliaryWeight = mixingMeasure.newWeight(others) / f64(auxiliaries.length);
  let top: f64 = -Infinity;
  for (let choice = 0; choice < choices; choice++) {
    const atom = atomOfChoice(choice, former);
    const clusterWeight = atom.size > 0 ? f64(atom.size) - mixingMeasure.discount : 0;
    const weight = choice < slotCount ? clusterWeight : auxiliaryWeight;
    choiceLogWeights[choice] = weight > 0 ? log(weight) + atom.rowLogLikelihood(row) : -Infinity;
    top = max(top, choiceLogWeights[choice]);
  }
  if (top === -Infinity) return top;
  let total: f64 = 0;
  for (let choice = 0; choice < choices; choice++) total += exp(max(choiceLogWeights[choice] - top, -700));
  return top + log(total);
}

/** Chooses a cluster for a row that has left its `former` one. */
export function allocateOnLogScale(row: i32, former: Atom): Atom {
  drawAuxiliaries(chainRandom);
  const logTotal = weighChoices(row, former, clusterCount);
  // Beyond even the log scale, as when eʷ overflows for every atom, the row keeps the atom that it has.
  let chosen = former === NONE ? auxiliaries[0] : former;
  let mark = chainRandom.uniform();
  for (let choice = 0; choice < slotCount + auxiliaries.length && mark >= 0; choice++) {
    mark -= exp(choiceLogWeights[choice] - logTotal);
    if (mark < 0) chosen = atomOfChoice(choice, former);
  }
  return chosen.size > 0 ? chosen : open(chosen);
}
