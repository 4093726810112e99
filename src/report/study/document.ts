// A study's page: its sections in order, and the tables of numbers that go beside it.

import { sum } from "../../numeric/summaries.js";
import type { Environment } from "../../run/host/call.js";
import { measured } from "../../store/aggregates.js";
import type { StoredStudy } from "../../store/stored-study.js";
import type { StudyResults } from "../../store/study-results.js";
import { toCsv } from "../../table/csv.js";
import type { Table } from "../../table/table.js";
import { counted, duration } from "../../text.js";
import { type Block, type Document, folded, heading, notice, text } from "../page/document.js";
import { analysesBlocks } from "./analyses.js";
import { aims, designBlocks } from "./design/design.js";
import { differencesBlocks, differencesNumbers } from "./differences.js";
import { estimatesBlocks } from "./estimates.js";
import { strataNumbers } from "./figures/strata-counts.js";
import { namer } from "./file-names.js";
import { metricSections } from "./metric-sections.js";
import { Page } from "./page.js";
import { isAboutClusters, mostFitsOf, testsComeFirst } from "./subject.js";
import { methodTable } from "./tables/method-table.js";
import { coverageNumbers } from "./tables/performance.js";
import { publishedMeasures } from "./tables/published-measures.js";
import { rejectionNumbers } from "./tables/rejections.js";
import { replicatesTable } from "./tables/replicates.js";
import {
  expectationsTable,
  meansTables,
  missedTarget,
  numbersTable,
  settingsTable,
  summaryNumbers,
} from "./tables/tables.js";
import { wildWords } from "./terminal.js";
import { testsBlocks } from "./tests.js";
import { troubleBlocks } from "./trouble.js";

/** Comparisons after these are folded away. */
const COMPARISONS_IN_VIEW = 2;

function opening({ study, summaries, wild, expectations }: StudyResults): Block[] {
  const fits = sum(summaries.map((summary) => summary.fits));
  const failed = sum(summaries.map(({ failures }) => failures));
  const missing = sum(summaries.map(({ planned, fits, failures }) => Math.max(0, planned - fits - failures)));
  const broken = expectations.filter(({ complete, holds }) => complete && !holds).length;

  const notices: string[] = [];
  if (missing > 0)
    notices.push(
      `This run is partial: ${counted(missing, "planned fit")} still missing. Means and boxes use the rest.`,
    );
  if (failed > 0) {
    notices.push(
      `${counted(failed, "fit")} failed. Means and boxes leave them out, which biases them if failures depend on the data.`,
    );
  }
  if (wild) notices.push(wildWords(wild));
  notices.push(...missedTarget(study, summaries));
  if (broken > 0) notices.push(`${counted(broken, "expectation")} failed.`);
  return [text(`${counted(fits, "fit")} in ${counted(summaries.length, "cell")}.`), ...notices.map(notice)];
}

/** An entry for each generator, method and metric that reported its language and packages. */
function softwareBlocks(runs: string[]): Block[] {
  const entries = runs.flatMap((json) => Object.entries(JSON.parse(json) as Record<string, Environment>));
  const described = entries.map(([title, { command, runtime, packages }]) => {
    const versions = Object.entries(packages).map(([name, version]) => `${name} ${version}`);
    return `${title}: ${runtime ?? command.join(" ")}${versions.length > 0 ? `, with ${versions.join(", ")}` : ""}`;
  });
  const items = [...new Set(described)];
  return items.length > 0 ? [{ kind: "list", items }] : [];
}

function provenance({ study, contributions, software }: StudyResults): Block[] {
  const columns = [
    "first run (UTC)",
    "fits",
    "core time",
    "survstrata",
    "engine",
    "Node",
    "DuckDB",
    "platform",
    "commit",
  ];
  const rows = contributions.map((run) => [
    run.started?.slice(0, 16).replace("T", " "),
    run.fits,
    duration(run.seconds),
    run.version,
    run.engine,
    run.node,
    run.duckdb,
    run.platform,
    run.commit,
  ]);
  return [
    { kind: "table", table: { columns, rows } },
    ...folded("The software of the study's own code", softwareBlocks(software)),
    ...folded("Every setting", [{ kind: "table", table: settingsTable(study) }]),
  ];
}

/** A heading and its blocks, unless there are none. */
function section(title: string, blocks: Block[]): Block[] {
  return blocks.length > 0 ? [heading(title), ...blocks] : [];
}

/** The paired differences. Each comparison adds its numbers to `tables`. */
function comparisons(page: Page, { differences }: StudyResults, tables: Map<string, Table>): Block[] {
  const csvName = namer();
  const all = differences.map((one) => {
    const { axis, levels } = one.comparison;
    const name = csvName("difference", axis, String(levels[0]), "minus", String(levels[1]));
    tables.set(name, differencesNumbers(one));
    return differencesBlocks(page, name, one);
  });
  const rest = all.slice(COMPARISONS_IN_VIEW);
  return [...all.slice(0, COMPARISONS_IN_VIEW).flat(), ...folded(counted(rest.length, "more comparison"), rest.flat())];
}

/** A study's page and tables, from what the store gave. */
export function studyDocument(results: StudyResults): Document {
  const { study, summaries, coverage, rejections, strataCounts, tableMetrics, expectations } = results;
  const page = new Page<StoredStudy>(study, mostFitsOf(summaries));
  const tables = new Map([["summary", summaryNumbers(study, summaries)]]);
  if (coverage.length > 0) tables.set("coverage", coverageNumbers(study, coverage));
  if (rejections.length > 0) tables.set("tests", rejectionNumbers(study, rejections));
  if (strataCounts.length > 0) tables.set("strata-counts", strataNumbers(study, strataCounts));

  // Some figures of full analyses have fixed names, so they are made before a user's metric can take one.
  const analyses = analysesBlocks(page, results);

  const shownMetrics = new Set([
    ...results.boxes.map(([metric]) => metric),
    ...tableMetrics,
    ...results.differences.flatMap(({ metrics }) => metrics),
    ...results.byReplicate.map(({ metric }) => metric),
    ...expectations.map(({ expectation }) => expectation.metric),
  ]);
  const means = meansTables(page, summaries, tableMetrics);
  const judged: Block[] =
    expectations.length > 0 ? [{ kind: "table", table: expectationsTable(page, expectations) }] : [];

  // A study of estimates or tests leads with them, after its aims. One of clusters leads with its design.
  const leads = coverage.length + rejections.length > 0 && !isAboutClusters(summaries);
  const [estimates, tests] = [estimatesBlocks(page, results, leads), testsBlocks(page, results)];
  const findings = [
    ...(testsComeFirst(rejections, coverage) ? [...tests, ...estimates] : [...estimates, ...tests]),
    ...metricSections(page, results),
    ...section("Paired differences", comparisons(page, results, tables)),
    ...section("Beside the published measures", publishedMeasures(page, results)),
  ];
  const design = designBlocks(page, results, measured([...shownMetrics], summaries), leads);
  const checked = [...section("Expectations", judged), ...analyses];

  const blocks: Block[] = [
    ...(leads && study.description ? aims(page) : []),
    ...opening(results),
    ...(leads ? [...findings, ...checked, ...design] : [...design, ...checked, ...findings]),
    ...section("Each replicate", replicatesTable(page, results.byReplicate)),
    ...section("Tables of means", [
      ...means.slice(0, 1),
      ...folded(counted(means.length - 1, "more table"), means.slice(1)),
      ...folded(
        "Other numbers that the methods return",
        methodTable(page, numbersTable(results.numbers, page.mostFits)),
      ),
      text("tables/summary.csv has every metric of every cell."),
    ]),
    ...section("Failures and warnings", troubleBlocks(page, results)),
    ...section("Provenance", provenance(results)),
  ];
  const files = Object.fromEntries([...tables].map(([name, table]) => [`tables/${name}.csv`, toCsv(table)]));
  return { title: study.title, width: study.layout.width, blocks, files };
}
