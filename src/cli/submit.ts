import { InputError, messageOf } from "../errors.js";
import { commandLine } from "../run/command-line.js";
import { shardsWithGaps } from "../run/plan.js";
import {
  type ActiveJobs,
  activeJobs,
  logsOf,
  type Submission,
  sendArray,
  sendMerge,
  submissionScript,
} from "../run/slurm.js";
import { completionOf } from "../run/status.js";
import { counted, ranges } from "../text.js";
import { command, print, remark } from "./command.js";
import { openStudy, warnOfJournal } from "./common.js";
import { countFlag, reports, results, studyTarget, textFlag } from "./flags.js";

const DEFAULT_SHARDS = 10;

/** Sends the tasks, and a merge unless one that waits for all of the study's arrays is already there. */
function send(job: Submission, tasks: number[], active: ActiveJobs): void {
  const arrays = [...new Set(active.tasks.map(({ array }) => array))];
  if (tasks.length > 0) {
    const array = sendArray(job, tasks);
    print(`Sent ${counted(tasks.length, "task")} as job ${array}: shard ${ranges(tasks)} of ${job.shards}.`);
    arrays.push(array);
  }

  const queued = active.merges.find(({ awaited }) => arrays.every((array) => awaited.includes(array)));
  if (queued) {
    print(`Nothing more to send. The merge and report are job ${queued.id}.`);
    return;
  }
  try {
    print(`Sent the merge and report as job ${sendMerge(job, arrays)}. Logs: ${logsOf(job)}`);
  } catch (error) {
    if (arrays.length === 0) throw error;
    const merge = commandLine("merge", [job.study.file, "--results", job.results, "--reports", job.reports]);
    throw new InputError(
      `${messageOf(error)}\nThe tasks were sent and will run (job ${arrays.join(", ")}), but the merge was not. ` +
        `Submit again to send the merge alone, or run this when they have ended:\n  ${merge}`,
    );
  }
}

export const submit = command({
  name: "submit",
  target: studyTarget,
  describe: "Send what is missing to Slurm as a job array, with a merge and report after it",
  flags: {
    shards: countFlag("shards", `Tasks in the array [default: as before, else ${DEFAULT_SHARDS}]`, 10_000),
    throttle: countFlag("throttle", "The most tasks that may run at once [default: no limit]", 10_000),
    cpus: countFlag("cpus", "Cores for each task [default: 1]", 1024),
    partition: textFlag("partition", "Slurm's --partition"),
    time: textFlag("time", "Slurm's --time for each task, as 2:00:00"),
    memory: { ...textFlag("memory", "Slurm's --mem for each task, as 2G"), alias: "mem" },
    account: textFlag("account", "Slurm's --account"),
    print: { type: "boolean", describe: "Print the script, and send nothing" },
    results,
    reports,
  },
  examples: [
    ["sim-paper --shards 20 --time 30:00 --memory 2G", "Twenty tasks"],
    ["sim-paper --shards 200 --throttle 25", "Many short tasks, 25 at a time"],
    ["sim-paper", "Again: only what is missing"],
  ],
  async run(target, flags) {
    const { results, reports, partition, time, memory, account, throttle, cpus = 1 } = flags;
    const { study, store, findShards, readLedger } = await openStudy(target, flags);

    // The queue is read before the stores, so that a task that ends in between shows in one or the other.
    const active: ActiveJobs = flags.print ? { tasks: [], merges: [] } : activeJobs(study, results);
    const earlier = findShards();
    const shards = flags.shards ?? active.tasks[0]?.count ?? earlier.at(-1)?.count ?? DEFAULT_SHARDS;
    const busy = active.tasks.find(({ count }) => count !== shards);
    if (busy) {
      throw new InputError(
        `Job ${busy.array} is still running this study in ${busy.count} shards. Wait for it, or cancel it.`,
      );
    }
    const underWay = new Set(active.tasks.map(({ index }) => index));
    if (underWay.size > 0) remark(`Still queued or running: shard ${ranges([...underWay].sort((a, b) => a - b))}.`);

    const tasks = shardsWithGaps(study, await readLedger(earlier), shards).filter((shard) => !underWay.has(shard));
    // Unless the study's own store has every fit, there is still something to merge.
    if (tasks.length === 0 && underWay.size === 0 && completionOf(study.cells, await readLedger()).gaps.length === 0) {
      (flags.print ? remark : print)("Nothing to send: every fit is stored.");
      warnOfJournal(store);
      return 0;
    }

    const resources = { partition, time, mem: memory, account };
    const job: Submission = { study, results, reports, shards, cpus, throttle, resources };
    if (flags.print) console.log(submissionScript(job, tasks));
    else send(job, tasks, active);
    return 0;
  },
});
