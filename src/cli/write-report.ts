// Joins the store and the report, which itself runs no query.

import { join } from "node:path";
import type { Document } from "../report/page/document.js";
import { writeDocument } from "../report/page/write.js";
import { studyDocument } from "../report/study/document.js";
import { readStore, type Waiting } from "../store/connection.js";
import { readResults, type StudyResults } from "../store/study-results.js";

/** A store's numbers, and the page that shows them. */
interface Report {
  results: StudyResults;
  document: Document;
}

export async function readReport(store: string, waiting: Waiting = {}): Promise<Report> {
  const results = await readStore(store, readResults, waiting);
  return { results, document: studyDocument(results) };
}

/** Writes a report into its study's folder under `reports`. Returns the page's path. */
export function writePage({ results, document }: Report, reports: string): Promise<string> {
  return writeDocument(join(reports, results.study.name), document);
}

/** Writes a study's report into its folder under `reports`, from the store alone. Returns the page's path. */
export async function writeReport(store: string, reports: string, waiting: Waiting = {}): Promise<string> {
  return writePage(await readReport(store, waiting), reports);
}
