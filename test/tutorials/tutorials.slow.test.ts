import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { playTutorial, tutorialPages } from "../../scripts/tutorial.js";
import { packagePath } from "../../src/package-path.js";
import { Workspace } from "../support/workspace.js";

/**
 * A page's lines, without the padding of their columns. Every number counts but the results of flexmix, which depend on
 * its version.
 */
function linesOf(text: string): string[] {
  return text
    .split("\n")
    .map((line) => line.replace(/(?<=^flexmix .*|model=flexmix.*)\d[\d.]*/g, "#").replace(/ +/g, " "));
}

test.for(tutorialPages)("the commands of %s print what it shows; `npm run tutorials` refreshes it", (page) => {
  const written = readFileSync(packagePath(`docs/${page}`), "utf8");
  const { text, pictures } = playTutorial(page, new Workspace().dir);

  expect(linesOf(text)).toEqual(linesOf(written));
  const shown = [...written.matchAll(/!\[[^\]]*\]\(([^)]+)\)/g)].map(([, path]) => path);
  expect([...pictures.keys()]).toEqual(shown);
});
