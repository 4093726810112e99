import { escapeMarkup } from "../table/markup.js";
import { printable } from "../text.js";
import type { Finding } from "./finding.js";

const count = (findings: Finding[], wanted: Finding["status"]): number =>
  findings.filter(({ status }) => status === wanted).length;

/** "14 passed, 1 failed". */
export function totals(findings: Finding[]): string {
  const skipped = count(findings, "skip");
  return `${count(findings, "pass")} passed, ${count(findings, "fail")} failed${skipped > 0 ? `, ${skipped} skipped` : ""}`;
}

/** The findings worth a line: every expectation, and whatever failed. */
export const notable = (findings: Finding[]): Finding[] =>
  findings.filter(({ kind, status }) => kind === "expectation" || status === "fail");

const markdownText = (text: string): string => text.replace(/[\\`*_[\]<>|&~#!@$:]/g, "\\$&").replace(/\s+/g, " ");

/** The totals, how the baseline was compared, and a table of the notable findings. */
export function toMarkdown(study: string, method: string, findings: Finding[]): string {
  const rows = notable(findings).map(
    ({ status, kind, name, detail }) => `| ${[status, kind, name, detail].map(markdownText).join(" | ")} |\n`,
  );
  const table = rows.length > 0 ? `\n| verdict | check | where | detail |\n|---|---|---|---|\n${rows.join("")}` : "";
  return `## ${markdownText(study)}: ${totals(findings)}\n\n${markdownText(method)}\n${table}`;
}

/** Text that XML can hold. */
const xmlText = (text: string): string => escapeMarkup(printable(text).replace(/[\uFFFE\uFFFF]/g, "\uFFFD"));

/**
 * The findings' names, with a number after each repeat, since GitLab keeps only one of the tests that share a name. Some
 * of its versions tell names apart by their ASCII letters and digits alone.
 */
function distinctNames(findings: Finding[]): string[] {
  const taken = new Set<string>();
  return findings.map(({ kind, name }) => {
    const keyOf = (text: string): string => `${kind} ${text.replace(/[^0-9A-Za-z]/gu, "-")}`;
    let distinct = name;
    for (let repeat = 2; taken.has(keyOf(distinct)); repeat++) distinct = `${name} (${repeat})`;
    taken.add(keyOf(distinct));
    return distinct;
  });
}

/** Why a test failed or was skipped. Some readers show the attribute, and GitLab shows the body. */
function outcomeElement({ status, detail }: Finding): string {
  if (status === "pass") return "";
  const tag = status === "fail" ? "failure" : "skipped";
  return `<${tag} message="${xmlText(detail)}">${xmlText(detail)}</${tag}>`;
}

/** JUnit XML, with one test for each finding. */
export function toJUnit(study: string, findings: Finding[]): string {
  const names = distinctNames(findings);
  const cases = findings.map((finding, i) => {
    const attributes = `classname="${xmlText(study)}.${finding.kind}" name="${xmlText(names[i])}"`;
    return `    <testcase ${attributes}>${outcomeElement(finding)}</testcase>`;
  });
  const counts = `tests="${findings.length}" failures="${count(findings, "fail")}" skipped="${count(findings, "skip")}"`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    "<testsuites>",
    `  <testsuite name="${xmlText(study)}" ${counts}>`,
    ...cases,
    "  </testsuite>",
    "</testsuites>\n",
  ].join("\n");
}
