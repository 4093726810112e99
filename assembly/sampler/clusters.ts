// The partition. Clusters sit in a list of slots. One that empties leaves a hole, which the next new cluster fills.
import { unset } from "../unset";
import { Atom } from "./atom";
import { rowCount } from "./rows";

/** Each row's cluster. */
export let atomOf = unset<StaticArray<Atom>>();
/** The slots, then spare atoms. Between moves there are no holes, and the largest cluster comes first. */
export let atoms = unset<StaticArray<Atom>>();
export let slotCount = 0;
/** The slots that are not holes. */
export let clusterCount = 0;
/** A stack of the emptied atoms. */
let emptiedAtoms = unset<StaticArray<Atom>>();
let emptiedCount = 0;

export function createClusters(): void {
  atomOf = new StaticArray<Atom>(rowCount);
  atoms = new StaticArray<Atom>(rowCount + 1);
  emptiedAtoms = new StaticArray<Atom>(rowCount + 1);
}

/** The atom of one more slot. Atoms are made once and used again, since memory is never freed. */
function addSlot(): Atom {
  if (changetype<usize>(unchecked(atoms[slotCount])) === 0) {
    const atom = new Atom();
    atom.proposal = new Atom();
    atoms[slotCount] = atom;
  }
  atoms[slotCount].place = slotCount;
  return atoms[slotCount++];
}

/** An empty cluster with the given parameters. */
export function open(parameters: Atom): Atom {
  const atom = emptiedCount > 0 ? emptiedAtoms[--emptiedCount] : addSlot();
  atom.copyParameters(parameters);
  clusterCount++;
  return atom;
}

/** Marks an emptied cluster as a hole. Its parameters stay readable until the next `open`. */
export function close(atom: Atom): void {
  emptiedAtoms[emptiedCount++] = atom;
  clusterCount--;
}

/** Orders the clusters from the largest to the smallest, which puts the holes last, and drops those. */
export function compact(): void {
  // An insertion sort: the order changes little from one sweep to the next.
  for (let slot = 1; slot < slotCount; slot++) {
    const atom = atoms[slot];
    let place = slot;
    for (; place > 0 && atoms[place - 1].size < atom.size; place--) atoms[place] = atoms[place - 1];
    atoms[place] = atom;
  }
  slotCount = clusterCount;
  emptiedCount = 0;
  for (let slot = 0; slot < slotCount; slot++) atoms[slot].place = slot;
}
