// A study's page: its sections in order, and the tables of numbers that go beside it.

import { sum } from "../../numeric/summaries.js";
import type { Environment } from "../../run/host/call.js";
import { measured } from "../../store/aggregates.js";
import type { StudyResults } from "../../store/study-results.js";
import { fromRecords } from "../../table/table.js";
import { counted, duration } from "../../text.js";
import {
  type Block,
  type Blocks,
  type Document,
  folded,
  list,
  notice,
  present,
  section,
  table,
  text,
} from "../page/document.js";
import { analysesBlocks } from "./analyses.js";
import { aims, designBlocks } from "./design/design.js";
import { differencesBlocks } from "./differences.js";
import { estimatesBlocks } from "./estimates.js";
import { namer } from "./file-names.js";
import { metricSections } from "./metric-sections.js";
import { foldedAfter, Page } from "./page.js";
import { isAboutClusters, mostFitsOf, testsComeFirst } from "./subject.js";
import { cellFiles, differencesCsv } from "./tables/csv-files.js";
import { methodTable } from "./tables/method-table.js";
import { publishedMeasures } from "./tables/published.js";
import {
  expectationsTable,
  meansTables,
  missedTarget,
  numbersTable,
  replicatesTable,
  settingsTable,
  troubleBlocks,
} from "./tables/tables.js";
import { wildWords } from "./terminal.js";
import { testsBlocks } from "./tests.js";

/** Comparisons after these are folded away. */
const COMPARISONS_IN_VIEW = 2;

function opening({ study, summaries, wild, expectations }: StudyResults): Block[] {
  const fits = sum(summaries.map((summary) => summary.fits));
  const failed = sum(summaries.map(({ failures }) => failures));
  const missing = sum(summaries.map(({ planned, fits, failures }) => Math.max(0, planned - fits - failures)));
  const broken = expectations.filter(({ complete, holds }) => complete && !holds).length;

  const notices = present<string>(
    missing > 0 &&
      `This run is partial: ${counted(missing, "planned fit")} still missing. Means and boxes use the rest.`,
    failed > 0 &&
      `${counted(failed, "fit")} failed. Means and boxes leave them out, which biases them if failures depend on the data.`,
    wild && wildWords(wild),
    missedTarget(study, summaries),
    broken > 0 && `${counted(broken, "expectation")} failed.`,
  );
  return [text(`${counted(fits, "fit")} in ${counted(summaries.length, "cell")}.`), ...notices.map(notice)];
}

/** An entry for each generator, method and metric that reported its language and packages. */
function softwareBlocks(runs: string[]): Block[] {
  const entries = runs.flatMap((json) => Object.entries(JSON.parse(json) as Record<string, Environment>));
  const described = entries.map(([title, { command, runtime, packages }]) => {
    const versions = Object.entries(packages).map(([name, version]) => `${name} ${version}`);
    return `${title}: ${runtime ?? command.join(" ")}${versions.length > 0 ? `, with ${versions.join(", ")}` : ""}`;
  });
  return list([...new Set(described)]);
}

function provenance({ study, contributions, software }: StudyResults): Blocks {
  const rows = contributions.map((run) => ({
    "first run (UTC)": run.started?.slice(0, 16).replace("T", " "),
    fits: run.fits,
    "core time": duration(run.seconds),
    survstrata: run.version,
    engine: run.engine,
    Node: run.node,
    DuckDB: run.duckdb,
    platform: run.platform,
    commit: run.commit,
  }));
  return [
    rows.length > 0 && table(fromRecords(rows)),
    folded("The software of the study's own code", softwareBlocks(software)),
    folded("Every setting", table(settingsTable(study))),
  ];
}

/** The paired differences. Each comparison adds its numbers to `files`. */
function comparisons(page: Page, { differences }: StudyResults, files: Record<string, string>): Blocks {
  const csvName = namer();
  const all = differences.map((one) => {
    const { axis, levels } = one.comparison;
    const name = csvName("difference", axis, String(levels[0]), "minus", String(levels[1]));
    files[`tables/${name}.csv`] = differencesCsv(one);
    return differencesBlocks(page, name, one);
  });
  const rest = all.slice(COMPARISONS_IN_VIEW);
  return [all.slice(0, COMPARISONS_IN_VIEW), folded(counted(rest.length, "more comparison"), rest)];
}

/** A study's page and tables, from what the store gave. */
export function studyDocument(results: StudyResults): Document {
  const { study, summaries, coverage, rejections, tableMetrics, expectations } = results;
  const page = new Page(study, mostFitsOf(summaries));
  const files = cellFiles(results);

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
  const judged = expectations.length > 0 && table(expectationsTable(page, expectations));

  // A study of estimates or tests leads with them, after its aims. One of clusters leads with its design.
  const leads = coverage.length + rejections.length > 0 && !isAboutClusters(summaries);
  const [estimates, tests] = [estimatesBlocks(page, results, leads), testsBlocks(page, results)];
  const findings = [
    testsComeFirst(rejections, coverage) ? [tests, estimates] : [estimates, tests],
    metricSections(page, results),
    section("Paired differences", comparisons(page, results, files)),
    section("Beside the published measures", publishedMeasures(page, results)),
  ];
  const design = designBlocks(page, results, measured([...shownMetrics], summaries), leads);
  const checked = [section("Expectations", judged), analyses];

  const blocks = present<Block>(
    leads && study.description && aims(page),
    opening(results),
    leads ? [findings, checked, design] : [design, checked, findings],
    section("Each replicate", replicatesTable(page, results.byReplicate)),
    section("Tables of means", [
      foldedAfter(1, "table", means),
      folded("Other numbers that the methods return", methodTable(page, numbersTable(results.numbers, page.mostFits))),
      text("tables/summary.csv has every metric of every cell."),
    ]),
    section("Failures and warnings", troubleBlocks(page, results)),
    section("Provenance", provenance(results)),
  );
  return { title: study.title, width: study.layout.width, blocks, files };
}
