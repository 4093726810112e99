// Installs the package outside the checkout, with the commands of docs/installing.md. It needs the registry, so it stands
// apart from `npm test`.
import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { packagePath } from "../../src/package-path.js";
import { launch, Workspace } from "../support/workspace.js";

const PROGRAM = `import { randIndex, type Stratification, stratify } from "survstrata";
const time = Array.from({ length: 40 }, (_, i) => (i < 20 ? 1 : 900) * (1 + i / 100));
const result: Stratification = await stratify({ time, event: time.map(() => 1) }, { iterations: 900 });
console.log(result.strata.map(({ size }) => size).join(), randIndex(result.labels, time.map((t) => Number(t > 9))));
// @ts-expect-error: the types know the kernels.
export const wrong = () => stratify({ time, event: [] }, { kernel: "gamma" });
`;

const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("npm_"))),
  CHECKOUT: packagePath(),
  CHECKOUT_URL: `git+${pathToFileURL(packagePath())}`,
  GITHUB_STEP_SUMMARY: "summary.md",
  GIT_AUTHOR_NAME: "test",
  GIT_AUTHOR_EMAIL: "test@example.org",
  GIT_COMMITTER_NAME: "test",
  GIT_COMMITTER_EMAIL: "test@example.org",
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  npm_config_update_notifier: "false",
};

/** The block of code in the manual that has this text. */
function fromManual(text: string): string {
  const blocks = readFileSync(packagePath("docs/installing.md"), "utf8").matchAll(/^```\w+\n(.*?)^```/gms);
  return [...blocks].find(([, code]) => code.includes(text))[1];
}

/** Runs shell commands that must succeed, and returns their output. */
async function shell(cwd: string, script: string): Promise<string> {
  const { code, stdout, stderr } = await launch("sh", ["-ec", script], { cwd, env }).done;
  expect(code, `${script}\n${stdout}${stderr}`).toBe(0);
  return stdout.trim();
}

/** An empty git repository named "project" in a new workspace. */
async function newProject(): Promise<{ space: Workspace; project: string }> {
  const space = new Workspace();
  await shell(space.dir, "git init --quiet project");
  return { space, project: space.path("project") };
}

/** These commands write those files and nothing into the installed package, and a typed import works. */
async function expectWorking(space: Workspace, commands: string[], files: string[]): Promise<void> {
  const project = space.path("project");
  const installedFiles = () => readdirSync(space.path("project/node_modules/survstrata"), { recursive: true });
  const shipped = installedFiles();
  for (const command of commands) await shell(project, `npx --no survstrata ${command}`);
  for (const file of files) expect(space.has(`project/${file}`), file).toBe(true);
  expect(installedFiles()).toEqual(shipped);

  space.write("project/program.mts", PROGRAM);
  await shell(
    project,
    'node "$CHECKOUT/node_modules/typescript/bin/tsc" --strict --module nodenext --target es2023 program.mts',
  );
  expect(await shell(project, "node program.mjs")).toBe("20,20 1");
}

test("a tarball works, and so does the GitHub workflow in a fresh clone of the user's project", {
  timeout: 600_000,
}, async () => {
  const { space, project } = await newProject();
  mkdirSync(space.path("project/vendor"));
  space.write("project/.gitignore", "*.tgz\n");
  await shell(project, 'vendor="$PWD/vendor"; cd "$CHECKOUT"; npm pack --silent --pack-destination "$vendor"');
  await shell(project, fromManual("npm install ./vendor/survstrata-"));
  await expectWorking(
    space,
    [
      "study quick --replicates 1",
      "fit node_modules/survstrata/studies/data/uis.csv --time time --event relapse --iterations 900 --out uis",
      "check ci --replicates 1",
    ],
    ["results/quick.duckdb", "reports/quick/figures/rand.png", "uis/strata.csv"],
  );

  // The clone must need nothing that is only on the author's machine.
  await shell(space.dir, "git clone --quiet project clone; rm -rf project");
  expect(space.read("clone/package-lock.json")).not.toMatch(/file:(\/|\.\.)/);
  const { steps } = parse(fromManual("runs-on")).jobs.check;
  for (const { run } of steps) if (run) await shell(space.path("clone"), run);
  expect(space.read("clone/summary.md")).toMatch(/my-study: [1-9]\d* passed, 0 failed/);
  expect(space.read("clone/check.xml")).toContain('failures="0"');
});

test("a git URL works, also where npm refuses git by default", { timeout: 600_000 }, async () => {
  const { space, project } = await newProject();
  space.write("project/package.json", "{}");
  space.write("project/.npmrc", "allow-git=none\n");
  await shell(project, fromManual("git+file:").replace("git+file:///path/to/survstrata", '"$CHECKOUT_URL"'));
  // npm packs the same files as for a tarball, so what is left to show is that it has compiled them.
  const study = "study competitors --cell model=k-means,censoring=0 --replicates 1 --no-report";
  await expectWorking(space, [study], ["results/competitors.duckdb"]);
});

test("`npm ci --omit=dev` in a fresh clone says what to do", async () => {
  const space = new Workspace();
  await shell(space.dir, 'git clone --quiet "$CHECKOUT" clone');
  const { code, stderr } = await launch("npm", ["ci", "--omit=dev"], { cwd: space.path("clone"), env }).done;
  expect([code, stderr]).toEqual([1, expect.stringContaining("Run `npm ci --include=dev`")]);
  expect(stderr).not.toContain("ERR_MODULE_NOT_FOUND");
});
