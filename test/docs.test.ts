// Holds the manual to the code, and to itself.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { settingsPage } from "../scripts/settings-page.js";
import { packagePath } from "../src/package-path.js";

const read = (page: string): string => readFileSync(packagePath(page), "utf8");
const withoutCodeBlocks = (text: string): string => text.replace(/^```.*?^```/gms, "");

const filesIn = (folder: string, pattern: RegExp): string[] =>
  readdirSync(packagePath(folder), { recursive: true, encoding: "utf8" })
    .filter((file) => pattern.test(file))
    .map((file) => join(folder, file));

const manual = filesIn("docs", /\.md$/);

/** The anchors that GitHub gives a page's headings. */
function anchorsIn(text: string): string[] {
  const headings = [...withoutCodeBlocks(text).matchAll(/^#+ (.*)$/gm)].map(([, heading]) => heading);
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}

/** The relative links of a page that lead to no file, or to no heading. */
function deadLinks(page: string, text = read(page)): string[] {
  const links = [...withoutCodeBlocks(text).matchAll(/\]\(([^)\s]+)\)/g)].map(([, link]) => link);
  return links.filter((link) => {
    if (/^[a-z]+:/.test(link)) return false;
    const [path, anchor] = link.split("#");
    const target = path ? join(dirname(page), decodeURI(path)) : page;
    return !existsSync(packagePath(target)) || (anchor !== undefined && !anchorsIn(read(target)).includes(anchor));
  });
}

test("a link to a missing file or heading is noticed", () => {
  const text = "[a](store.md#views) [b](store.md#no-such) [c](none.md) [d](#tables) [e](https://example.org/)";
  expect(deadLinks("docs/store.md", text)).toEqual(["store.md#no-such", "none.md"]);
});

test("every relative link leads somewhere", () => {
  const dead = ["README.md", ...manual].flatMap((page) => deadLinks(page).map((link) => `${page}: ${link}`));
  expect(dead).toEqual([]);
});

test("every page that a message, a comment or a study file names exists", () => {
  const named = ["src", "hosts", "studies"]
    .flatMap((folder) => filesIn(folder, /\.(ts|R|py|yaml)$/))
    .flatMap((file) => read(file).match(/\bdocs\/[\w/-]+\.md(#[\w-]+)?/g) ?? []);
  expect(named).toContain("docs/own-code.md");
  expect(deadLinks("README.md", named.map((link) => `[](${link})`).join(" "))).toEqual([]);
});

test("the README lists every page of the manual, but none that only leads on to another", () => {
  const pages = manual.filter((page) => dirname(page) === "docs");
  const unlisted = pages.filter((page) => !read("README.md").includes(`(${page})`));
  expect(unlisted).toEqual(pages.filter((page) => read(page).startsWith("This page is now")));
});

test("the package's version is the one that is cited and installed", () => {
  const { version } = JSON.parse(read("package.json"));
  expect(read("CITATION.cff")).toContain(`\nversion: ${version}\n`);
  expect(new Set(read("docs/installing.md").match(/survstrata-\d\S*\.tgz/g))).toEqual(
    new Set([`survstrata-${version}.tgz`]),
  );
});

test("docs/settings.md is up to date; `npm run schema` writes it", () => {
  expect(read("docs/settings.md")).toBe(settingsPage());
});

test("docs/library.md names every export of the library", () => {
  const lists = [...read("src/index.ts").matchAll(/^export (?:type )?\{([^}]*)\}/gm)].map(([, list]) => list);
  const names = lists.flatMap((list) => list.match(/\w+(?=\s*(,|$))/g) ?? []);
  expect(names).toContain("stratify");
  expect(names.filter((name) => !new RegExp(`\`${name}[\`(]`).test(read("docs/library.md")))).toEqual([]);
});
