// A store in memory that holds given answers of methods, as a run would have stored them.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { stringify } from "yaml";
import { readMethodAnswer } from "../../src/run/answers/method.js";
import { withDatabase } from "../../src/store/database.js";
import { saveOutcomes } from "../../src/store/outcomes.js";
import { rowOf } from "../../src/store/result-row.js";
import { createTables } from "../../src/store/schema.js";
import { saveStudy } from "../../src/store/stored-study.js";
import { loadStudy } from "../../src/study/file/load.js";
import { resultOf } from "../../src/study/fitting/result.js";
import { sample, scenarios } from "./scenarios.js";

async function studyOf(file: object) {
  const folder = mkdtempSync(join(tmpdir(), "survstrata-answers-"));
  try {
    writeFileSync(join(folder, "s.yaml"), stringify(file));
    return await loadStudy(join(folder, "s.yaml"));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/**
 * Runs `job` on a store in which each of the `models` gave `answer(settings, i)` in replicate i, from 0, whose estimands
 * were `truth(i, settings)`. `keys` are further keys of the study file, and `parameters` go to the methods.
 */
export async function storeOf({ models, replicates, answer, truth = () => ({}), keys = {}, parameters }, job) {
  const study = await studyOf({
    replicates,
    generators: { D2: scenarios.D2 },
    methods: Object.fromEntries(models.map((name) => [name, { command: ["true", name] }])),
    data: { generator: "D2", n: 12 },
    fit: { model: models, with: parameters },
    ...keys,
  });
  const { data } = sample("D2", 12);
  const outcomes = study.cells.flatMap((cell) =>
    Array.from({ length: replicates }, (_, i) => {
      const estimands = Object.entries(truth(i, cell.settings)).map(([name, value]) => ({ name, value }));
      const replicate = { data, estimands };
      const output = readMethodAnswer(answer(cell.settings, i), replicate, false, new Set());
      return { row: rowOf(resultOf(cell, i + 1, replicate, { output, seconds: 0 })) };
    }),
  );
  return withDatabase(":memory:", false, async (db) => {
    await createTables(db);
    await saveStudy(db, study, Array(study.cells.length).fill(replicates), 0);
    await saveOutcomes(db, [outcomes], (batch) => batch);
    return job(db);
  });
}
