import { type Job, type Order, runOrder } from "./job.js";

const held = new Map<string, unknown>();

/** The entry point of a worker thread. */
export default async function work({ module, ...order }: Order<unknown> & { module: string }) {
  const { job }: { job: Job<unknown, unknown> } = await import(`../${module}.js`);
  return runOrder(job, order, held);
}
