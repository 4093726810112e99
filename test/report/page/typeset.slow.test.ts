// These need pdflatex with booktabs, Poppler's tools, and Noto's fonts.
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { toLatex } from "../../../src/report/page/latex.js";
import { render } from "../../../src/report/page/render.js";
import { studyDocument } from "../../../src/report/study/document.js";
import { Workspace } from "../../support/workspace.js";
import { named, resultsFor, storedStudy } from "../support.js";

const run = (space, program, ...args) => execFileSync(program, args, { cwd: space.dir, encoding: "utf8" });

/** Compiles tables in a text block of 170 by 240 mm, and returns the log and the text that was printed. */
function compile(tables: string[]) {
  const space = new Workspace();
  const page = "\\textwidth=170mm \\textheight=240mm \\oddsidemargin=-5mm \\topmargin=-20mm";
  const body = tables.join("\\clearpage\n");
  space.write(
    "paper.tex",
    `\\documentclass[12pt,a4paper]{article}\\usepackage{booktabs}${page}\\begin{document}\n${body}\\end{document}`,
  );
  const log = run(space, "pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "paper.tex");
  return { log, text: run(space, "pdftotext", "-layout", "paper.pdf", "-") };
}

test("the tables of the largest shipped grids compile, fit their pages and lose no number", async () => {
  const blocks = [];
  for (const name of ["sim-paper", "sim-beyond"])
    blocks.push({ ...named(studyDocument(resultsFor(await storedStudy(name))), "table").rand, name });
  const { log, text } = compile(blocks.map((block) => toLatex(block.table, block)));
  expect(log).not.toMatch(/Overfull|too large|multiply/);
  const means = blocks.flatMap(({ table }) => table.rows.flat().filter((value) => String(value).includes("±")));
  expect(text.match(/\d\.\d+ ± 0\.004/g).sort()).toEqual(means.sort());
});

test("a user's text is printed by LaTeX, and never obeyed", () => {
  const texts = [
    "\\input{x}",
    "50% & #1 $5",
    "[1cm] a<b|c>d",
    "*a--b",
    "}{ ~^_",
    "\\end{tabular}",
    "Müller, θ ≥ 2",
    "a 日本 b",
  ];
  const table = { columns: ["^^5cbye", "x"], rows: texts.map((text) => [text, "-0.5"]) };
  const tex = toLatex(table, { name: "t", caption: texts.join(" ") });
  expect(tex).toContain("need XeLaTeX");
  const { text } = compile([tex]);
  for (const printed of ["\\input{x}", "50% & #1 $5", "[1cm] a<b|c>d", "*a--b", "\\end{tabular}", "θ ≥ 2", "a ?? b"])
    expect(text.replace(/\s+/g, " ").split(printed), printed).toHaveLength(3);
  expect(text.match(/−0\.5/g)).toHaveLength(texts.length);
});

test.each([
  ["Japanese", "治療群", "治験群"],
  ["Korean", "치료군", "대조군"],
  ["Thai", "กลุ่ม", "กลู้ม"],
  ["Hindi", "समूह", "समुह"],
])("%s is set in a font of the system", async (_, word, similar) => {
  const figure = (text) => render("f", { title: `Arm ${text}`, width: 300, data: { values: [{}] }, mark: "point" });
  const [one, other] = [await figure(word), await figure(similar)];
  expect(one.warnings).toEqual([]);
  // Empty boxes, or letters without their marks, would look the same for both words.
  expect(one.png.equals(other.png)).toBe(false);

  const space = new Workspace();
  space.write("one.pdf", one.pdf);
  space.write("other.pdf", other.pdf);
  expect(run(space, "pdftoppm", "-gray", "one.pdf")).not.toBe(run(space, "pdftoppm", "-gray", "other.pdf"));
  const fonts = run(space, "pdffonts", "one.pdf").trim().split("\n").slice(2);
  expect(fonts).toEqual([expect.stringMatching(/DejaVu.* yes +yes +yes/), expect.stringMatching(/ yes +yes +yes/)]);
});
