import { StorageError } from "../errors.js";
import { packageVersion } from "../package-path.js";
import { settingNames, sqlTypeOf } from "../settings/table.js";
import { dataKeyOf } from "../study/grid/cells.js";
import { ENGINE_VERSION, hashOf } from "../study/identity.js";
import { metricsOf } from "../study/metrics/metrics.js";
import {
  type Cell,
  type CellSettings,
  type Definition,
  definitionOf,
  type Identity,
  parameterNamesOf,
  type Study,
} from "../study/study.js";
import { addColumns, declared, metricTypes, parameterColumn, TABLES } from "./columns.js";
import { type Db, getMeta, jsonRows, setMeta } from "./database.js";
import { createViews } from "./views.js";

const CELLS_AT_ONCE = 5000;

/** A cell as the store has it. `id` is the `cell` column of the views. */
export interface StoredCell extends Pick<Cell, "settings" | "label" | "key" | "identity" | "dataKey"> {
  id: number;
  /** The replicates that the study asks for. */
  planned: number;
  /** The last replicate that the views show. */
  last: number;
}

/** The study as it was last run. */
export interface StoredStudy extends Definition {
  cells: StoredCell[];
  engine: number;
}

/** The highest replicate that --replicates has asked for. It stays in view until the study's own count changes. */
export async function requestedReplicates(db: Db, study: Study): Promise<number> {
  const [under, count] = JSON.parse((await getMeta(db, "requested")) ?? "[]") as [string?, number?];
  return under === hashOf(study.replicates) ? (count ?? 0) : 0;
}

/** The type of each setting's and parameter's column. One with both numbers and words, as `[2, matched]`, is text. */
function levelColumns(study: StoredStudy): Record<string, string> {
  const kindsOf = (name: string): string[] => [
    ...new Set(study.cells.flatMap(({ settings }) => (settings[name] === null ? [] : [typeof settings[name]]))),
  ];
  const settings = settingNames.map((name) => [name, kindsOf(name).includes("string") ? "VARCHAR" : sqlTypeOf(name)]);
  const types: Record<string, string> = { number: "DOUBLE", boolean: "BOOLEAN" };
  const parameters = parameterNamesOf(study).map((name) => [
    parameterColumn(name),
    types[kindsOf(name).join()] ?? "VARCHAR",
  ]);
  return Object.fromEntries([...settings, ...parameters]);
}

/** Makes a study the one that the views show. No result is touched. */
export async function writeStudy(db: Db, study: StoredStudy): Promise<void> {
  const { cells, ...definition } = study;
  const placed = cells.map(({ key, label, settings, planned, last }) =>
    [key, label, planned, last, ...Object.values(settings)].join(),
  );
  const state = hashOf([packageVersion(), definition, placed]);
  if (state === (await getMeta(db, "state"))) return;
  await setMeta(db, "state", state);
  await setMeta(db, "study", JSON.stringify(definition));

  const columns = {
    cell: "INTEGER",
    ...TABLES.known_cells,
    planned: "INTEGER",
    last_replicate: "INTEGER",
    ...levelColumns(study),
  };
  await db.run(`CREATE OR REPLACE TABLE cells (${declared(columns)})`);
  for (let from = 0; from < cells.length; from += CELLS_AT_ONCE) {
    const rows = cells.slice(from, from + CELLS_AT_ONCE).map((cell) => ({
      ...cell.settings,
      ...Object.fromEntries(parameterNamesOf(study).map((name) => [parameterColumn(name), cell.settings[name]])),
      cell: cell.id,
      key: cell.key,
      label: cell.label,
      identity: JSON.stringify(cell.identity),
      settings: JSON.stringify(cell.settings),
      planned: cell.planned,
      last_replicate: cell.last,
    }));
    await db.run(`INSERT INTO cells FROM ${jsonRows(1, columns)}`, [JSON.stringify(rows)]);
  }
  await db.run(`INSERT INTO known_cells
    SELECT DISTINCT ON (key) key, label, identity, settings FROM cells ANTI JOIN known_cells USING (key) ORDER BY cell`);
  await addColumns(db, "results", metricTypes(metricsOf(study).map(({ column }) => column)));
  await createViews(db, study);
}

/** Writes a study as it now stands, with so many planned replicates in each cell and `requested` by --replicates. */
export async function saveStudy(db: Db, study: Study, planned: number[], requested: number): Promise<void> {
  const beyond = Math.max(requested, await requestedReplicates(db, study));
  const request = JSON.stringify([hashOf(study.replicates), beyond]);
  if (request !== (await getMeta(db, "requested"))) await setMeta(db, "requested", request);
  const cells = study.cells.map((cell, i) => ({
    ...cell,
    id: i + 1,
    planned: planned[i],
    last: Math.max(planned[i], beyond),
  }));
  await writeStudy(db, { ...definitionOf(study), engine: ENGINE_VERSION, cells });
}

/** The name of the study that a store holds, unless it holds none yet. */
export async function storedName(db: Db): Promise<string | undefined> {
  return (JSON.parse((await getMeta(db, "study")) ?? "{}") as Partial<Definition>).name;
}

type CellTexts = Record<"key" | "label" | "identity" | "settings", string>;

const UNSET = Object.fromEntries(settingNames.map((name) => [name, null]));

/** A stored cell's JSON, read. A setting that is newer than the cell is null. */
function parsed<Row extends CellTexts>({ identity, settings, ...rest }: Row) {
  return {
    ...rest,
    identity: JSON.parse(identity) as Identity,
    settings: { ...UNSET, ...JSON.parse(settings) } as CellSettings,
  };
}

/** The study as it was last run. */
export async function readStudy(db: Db): Promise<StoredStudy> {
  const definition = await getMeta(db, "study");
  if (!definition) throw new StorageError("The store holds no study yet. Run the study first.");
  const rows = await db.all<CellTexts & Pick<StoredCell, "id" | "planned" | "last">>(
    "SELECT cell AS id, key, label, identity, settings, planned, last_replicate AS last FROM cells ORDER BY cell",
  );
  const cells = rows.map(parsed).map((cell) => ({ ...cell, dataKey: dataKeyOf(cell.identity) }));
  return { ...(JSON.parse(definition) as Omit<StoredStudy, "cells">), cells };
}

/** Every cell that has results, present or stale, and how many. */
export async function knownCells(db: Db) {
  const rows = await db.all<CellTexts & { fits: number }>(`
    FROM known_cells JOIN (SELECT key, count(*)::INTEGER AS fits FROM results WHERE NOT superseded GROUP BY key) USING (key)
    ORDER BY known_cells.rowid`);
  return rows.map(parsed);
}
