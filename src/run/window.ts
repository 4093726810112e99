// How many fits are under way at once. Slow ones go one to a worker. Quick ones go in hundreds, so that the calls of
// users' code fill batches.

/** The window holds as much work as was finished in the last so many milliseconds, and so a kill loses no more. */
const SPAN = 500;
const MOST_PER_WORKER = 256;

/** Does the work for each item, in order of starting, until `stop` fires. The work sees to its own failures. */
export function inWindow<Item>(
  items: Iterable<Item>,
  work: (item: Item) => Promise<void>,
  workers: number,
  stop: AbortSignal,
): Promise<void> {
  const queue = items[Symbol.iterator]();
  /** When the latest items ended, oldest first. */
  const ends: number[] = [];
  let running = 0;
  let isFillDue = false;

  return new Promise((done) => {
    function fill(): void {
      isFillDue = false;
      const since = performance.now() - SPAN;
      const stale = ends.findLastIndex((end) => end < since) + 1;
      ends.splice(0, Math.max(stale, ends.length - MOST_PER_WORKER * workers));
      while (running < Math.max(workers, ends.length) && !stop.aborted) {
        const next = queue.next();
        if (next.done) break;
        running++;
        void work(next.value).then(finish);
      }
      if (running === 0) done();
    }

    function finish(): void {
      running--;
      ends.push(performance.now());
      // Filling waits for the next turn, so that work which never waits leaves Ctrl-C and the recorder theirs.
      if (!isFillDue) setImmediate(fill);
      isFillDue = true;
    }

    fill();
  });
}
