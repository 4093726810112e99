import { filled } from "../settings/table.js";
import { runTask } from "../study/fitting/run-task.js";
import { taskOf } from "../study/fitting/task.js";
import type { Cell, Study } from "../study/study.js";
import { costOf, type Job, sizeOf } from "./plan.js";

const PILOTS = 12;
/** A pilot's chain is shortened to about this cost. */
const PILOT_COST = 0.1;
/** What each chain of a verdict takes. Its searches and heats cannot be shortened, so it has no pilot. */
const VERDICT = { seconds: 0.3, secondsPerRow: 1e-3 };

function shortened(cells: Cell[]): Cell[] {
  const share = Math.min(1, PILOT_COST / costOf(cells));
  return cells.map((cell) => {
    const { iterations, burnIn, thin } = filled(cell.settings);
    const kept = Math.max(2, Math.ceil((share * (iterations - burnIn)) / thin));
    const burn = Math.ceil(share * burnIn);
    const inference = cell.settings.inference === "full" ? "none" : cell.settings.inference;
    return {
      ...cell,
      settings: { ...cell.settings, burnIn: burn, iterations: burn + kept * thin, inference, stop: "iterations" },
    };
  });
}

/** The ratio of the time that these jobs take on this machine to their guessed cost. */
async function slowness(study: Study, pilots: Cell[][]): Promise<number> {
  if (pilots.length === 0) return 1;
  // The first runs once beforehand, to warm up.
  await runTask(taskOf(study, pilots[0], 1));
  const started = performance.now();
  let guessed = 0;
  for (const cells of pilots) {
    await runTask(taskOf(study, cells, 1));
    guessed += costOf(cells);
  }
  return (performance.now() - started) / 1000 / guessed;
}

/** The seconds that one core would need, from short pilot fits. No user's code is run: a method's fit counts 1 s. */
export async function estimateSeconds(study: Study, jobs: Iterable<Job>): Promise<number> {
  const size = sizeOf(jobs);
  // Multiples of the golden ratio spread the pilots over a grid of any period.
  const picks = new Set(Array.from({ length: PILOTS }, (_, i) => Math.floor(((i * 0.618034) % 1) * size.jobs)));
  const pilots: Cell[][] = [];
  let [unpilotedCost, guessed] = [0, 0];
  let index = 0;
  for (const { cells } of jobs) {
    const { method, stream } = cells[0].identity;
    const { choose, n, chains } = cells[0].settings;
    if (method || (choose && choose !== "model")) {
      unpilotedCost += costOf(cells);
      guessed += method ? costOf(cells) : (VERDICT.seconds + VERDICT.secondsPerRow * (n ?? 0)) * (chains ?? 1);
    } else if (!stream && (picks.has(index) || pilots.length === 0)) pilots.push(shortened(cells));
    index++;
  }
  return guessed + (size.cost - unpilotedCost) * (await slowness(study, pilots));
}
