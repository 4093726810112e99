// Starts the longest files first, whatever their project, so that no core is left waiting for one at the end.
import { BaseSequencer, type TestSpecification } from "vitest/node";

/** The files that take about a minute or more, from the longest down. */
const LONG = [
  "package/install.test.ts",
  "mixture/joint-moves.slow.test.ts",
  "stratify/robust.slow.test.ts",
  "slurm/submit.test.ts",
  "examples/examples.slow.test.ts",
  "mixture/robust-posterior.slow.test.ts",
  "cli/fit.slow.test.ts",
  "mixture/calibration.slow.test.ts",
  "run/interruptions.slow.test.ts",
  "tutorials/tutorials.slow.test.ts",
  "stratify/flexible.slow.test.ts",
];

function placeOf({ moduleId }: TestSpecification): number {
  const place = LONG.findIndex((file) => moduleId.endsWith(`/test/${file}`));
  return place < 0 ? LONG.length : place;
}

export class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    return (await super.sort(files)).sort((a, b) => placeOf(a) - placeOf(b));
  }
}
