import { type Order, runOrder, type ThreadJob } from "./job.js";

const held = new Map<string, unknown>();

/** The entry point of a worker thread. */
export default async function work({ module, ...order }: Order<unknown> & { module: string }) {
  const { job }: { job: ThreadJob<unknown, unknown> } = await import(`../${module}.js`);
  return runOrder(job, order, held);
}
