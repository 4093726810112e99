import { resolve } from "node:path";
import { addMetricColumns, columnsOf } from "./columns.js";
import { type Db, literal } from "./database.js";
import { addFailures, addResults } from "./outcomes.js";

/** The name under which the other store is attached. DuckDB names this one after its file, which cannot hold a slash. */
const OTHER = '"other/store"';

/** Copies what another store has and this one lacks. Counts the fits that both have, with different numbers. */
export async function importStore(db: Db, other: string): Promise<number> {
  await db.run(`ATTACH ${literal(resolve(other))} AS ${OTHER} (READ_ONLY)`);
  // Whatever columns the other has beyond this store's are metrics.
  await addMetricColumns(db, await columnsOf(db, `${OTHER}.results`));
  const incoming = `(FROM ${OTHER}.results WHERE NOT superseded)`;
  const [{ conflicts }] = await db.all<{ conflicts: number }>(`
    SELECT count(*) FILTER (here.digest <> there.digest)::INTEGER AS conflicts
    FROM ${incoming} there JOIN (FROM results WHERE NOT superseded) here USING (key, replicate)`);
  await db.run(`
    ${addResults(incoming)};
    ${addFailures(`${OTHER}.failed_attempts`)};
    INSERT INTO runs BY NAME FROM ${OTHER}.runs ANTI JOIN runs here USING (run_id);
    INSERT INTO known_cells BY NAME FROM ${OTHER}.known_cells ANTI JOIN known_cells here USING (key)`);
  return conflicts;
}

/** The keys of every cell that a store has known, the runs that wrote to it, and how many fits it holds. */
export async function contentsOf(db: Db): Promise<{ keys: string[]; runs: string[]; fits: number }> {
  const [contents] = await db.all<{ keys: string[]; runs: string[]; fits: number }>(`
    SELECT (SELECT coalesce(list(key), []) FROM known_cells) AS keys, (SELECT coalesce(list(run_id), []) FROM runs) AS runs,
      (SELECT count(*)::INTEGER FROM results WHERE NOT superseded) AS fits`);
  return contents;
}
