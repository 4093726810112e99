// Sends a study to Slurm as a job array and a merge, and finds those that were sent before.

import { spawnSync } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { userInfo } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { fileProblem, InputError, messageOf } from "../errors.js";
import { packagePath } from "../package-path.js";
import type { Shard } from "../store/paths.js";
import { hashOf } from "../study/identity.js";
import type { Study } from "../study/study.js";
import { makeFolder } from "../table/write-file.js";
import { ranges, shellWord } from "../text.js";

/** What to run, where, and with which resources. */
export interface Submission {
  study: Study;
  results: string;
  reports: string;
  shards: number;
  cpus: number;
  /** The most tasks of the array that may run at once. */
  throttle?: number;
  /** Passed on to sbatch, for the array and the merge alike. */
  resources: Partial<Record<"partition" | "time" | "mem" | "account", string>>;
}

/** A study's jobs that are queued or running. */
export interface ActiveJobs {
  tasks: (Shard & { array: string })[];
  /** Each merge, with the arrays that it still waits for. */
  merges: { id: string; awaited: string[] }[];
}

/** One call of sbatch: its arguments, and the script for its standard input. */
interface Batch {
  args: string[];
  script: string;
}

/** The folder of the jobs' logs. */
export const logsOf = ({ results, study }: Submission): string => resolve(results, `${study.name}.logs`);

/** An absolute path without symbolic links, also for a folder that is yet to be made. */
function realPath(path: string): string {
  return existsSync(path) ? realpathSync(path) : join(realPath(dirname(resolve(path))), basename(resolve(path)));
}

/** The same for every submission of this study to this folder, and for no other: `squeue` finds earlier ones by it. */
const jobName = (study: Study, results: string): string =>
  `${study.name.replace(/[^\w.-]/g, "_")}-${hashOf([realPath(results), study.name]).slice(0, 6)}`;

function batch(job: Submission, command: "study" | "merge", options: string[], rest: string): Batch {
  const resources = Object.entries(job.resources).flatMap(([name, value]) =>
    value === undefined ? [] : [`--${name}=${value}`],
  );
  const log = join(logsOf(job).replaceAll("%", "%%"), command === "study" ? "shard-%a-%A.log" : "merge-%j.log");
  const words = [
    process.execPath,
    packagePath("dist/cli/main.js"),
    command,
    resolve(job.study.file),
    "--results",
    resolve(job.results),
  ];
  return {
    args: [
      "--parsable",
      `--job-name=${jobName(job.study, job.results)}-${command === "merge" ? "merge" : `of-${job.shards}`}`,
      `--output=${log}`,
      ...resources,
      ...options,
    ],
    script: `#!/bin/sh\nexec ${words.map(shellWord).join(" ")} ${rest}\n`,
  };
}

function arrayBatch(job: Submission, tasks: number[]): Batch {
  const throttle = job.throttle ? `%${job.throttle}` : "";
  const options = [`--array=${ranges(tasks, "-", ",")}${throttle}`, `--cpus-per-task=${job.cpus}`];
  return batch(job, "study", options, `--workers ${job.cpus} --shard "$SLURM_ARRAY_TASK_ID/${job.shards}"`);
}

const mergeBatch = (job: Submission): Batch => batch(job, "merge", [], `--reports ${shellWord(resolve(job.reports))}`);

function slurm(program: string, args: string[], options: { input?: string; env?: NodeJS.ProcessEnv }): string {
  const { error, status, stdout, stderr } = spawnSync(program, args, {
    ...options,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  // A program that refuses its arguments may end before it has read its input, which is an error too.
  if (status === null) {
    const cause = error?.message ?? "it was killed";
    throw new InputError(`Cannot run ${program}: ${cause}. Use a machine that has Slurm, or --print for the script.`);
  }
  if (status !== 0) throw new InputError(`${program} refused: ${stderr.trim()}`);
  return stdout.trim();
}

/** An environment in which squeue hides nothing, and asks the cluster that sbatch sends to. */
function squeueEnvironment(): NodeJS.ProcessEnv {
  // SQUEUE_PARTITION, SQUEUE_ACCOUNT and their kin are filters.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("SQUEUE_")));
  if (env.SBATCH_CLUSTERS) env.SLURM_CLUSTERS ??= env.SBATCH_CLUSTERS;
  // By default a list of tasks is cut off after 64 characters.
  return { ...env, SLURM_BITSTR_LEN: "0" };
}

/** The tasks in one of Slurm's lists. "1-7:2,10%4" is 1, 3, 5, 7 and 10, of which four may run at once. */
function tasksIn(list: string): number[] {
  const tasks: number[] = [];
  for (const part of list.replace(/%\d+$/, "").split(",")) {
    const [, first, last = first, step = "1"] = /^(\d+)(?:-(\d+)(?::([1-9]\d*))?)?$/.exec(part) ?? [];
    if (!first)
      throw new InputError(`squeue lists this study's tasks as "${list}", which cannot be read. Nothing was sent.`);
    for (let task = Number(first); task <= Number(last); task += Number(step)) tasks.push(task);
  }
  return tasks;
}

/** The jobs of earlier submissions that are still queued or running. */
export function activeJobs(study: Study, results: string): ActiveJobs {
  // --all shows hidden partitions. --array is not used, because it leaves out the last task of a list such as 1-23:2.
  const args = [
    "--all",
    "--noheader",
    "--format=%F|%K|%E|%j",
    `--user=${userInfo().uid}`,
    "--states=PENDING,CONFIGURING,RUNNING,SUSPENDED",
  ];
  const ownName = jobName(study, results);
  const active: ActiveJobs = { tasks: [], merges: [] };
  for (const line of slurm("squeue", args, { env: squeueEnvironment() }).split("\n")) {
    const [id, list, dependencies, name = ""] = line.trim().split("|");
    const [, prefix, count] = /^(.*)-of-(\d+)$/.exec(name) ?? [];
    if (prefix === ownName) {
      for (const index of tasksIn(list)) active.tasks.push({ array: id, index, count: Number(count) });
    } else if (name === `${ownName}-merge`) {
      // The dependencies read "afterany:12_*(unfulfilled),afterany:15_*(unfulfilled)".
      active.merges.push({ id, awaited: dependencies.match(/(?<=:)\d+/g) ?? [] });
    }
  }
  return active;
}

/** Sends a batch, and returns its job id. */
function sbatch(job: Submission, { args, script }: Batch): string {
  try {
    makeFolder(logsOf(job));
  } catch (error) {
    throw fileProblem(logsOf(job), error);
  }
  // The last line is "ID" or "ID;CLUSTER". A site's wrapper may print others before it.
  const lines = slurm("sbatch", args, { input: script }).split("\n");
  return lines[lines.length - 1].split(";")[0];
}

/** Sends these shards as the tasks of one array, and returns its job id. */
export function sendArray(job: Submission, tasks: number[]): string {
  try {
    return sbatch(job, arrayBatch(job, tasks));
  } catch (error) {
    if (!/Invalid job array specification/i.test(messageOf(error))) throw error;
    throw new InputError(
      `${messageOf(error)}\nA task's number must be below the site's MaxArraySize, and this array goes up to ${tasks.at(-1)}. ` +
        "`scontrol show config | grep MaxArraySize` shows the limit. Ask for fewer --shards, and give each more --cpus.",
    );
  }
}

/** Sends a merge that waits for these arrays to end, however they end, and returns its job id. */
export function sendMerge(job: Submission, arrays: string[]): string {
  const merge = mergeBatch(job);
  if (arrays.length > 0) merge.args.push(`--dependency=afterany:${arrays.join(":")}`);
  return sbatch(job, merge);
}

/** A shell script that sends the array, if there are tasks, and then the merge. */
export function submissionScript(job: Submission, tasks: number[]): string {
  const call = ({ args, script }: Batch, more = ""): string =>
    `sbatch ${args.map(shellWord).join(" ")}${more} <<'END_OF_JOB'\n${script}END_OF_JOB`;
  const lines = ["#!/bin/sh", "set -e", `mkdir -p ${shellWord(logsOf(job))}`];
  if (tasks.length === 0) return [...lines, call(mergeBatch(job))].join("\n");
  return [
    ...lines,
    `array=$(${call(arrayBatch(job, tasks))}\n)`,
    `echo "Sent the array as job \${array%%;*}." >&2`,
    call(mergeBatch(job), ` "--dependency=afterany:\${array%%;*}"`),
  ].join("\n");
}
