// Plays a tutorial of docs/ as a reader would, in a project that has this checkout installed.
//
// What the blocks of a page mean:
// - A block whose first line is a comment with a file's path, as `# studies/trial.yaml`, is saved as that file.
// - A `diff` block with such a first line edits that file: its `-` and unmarked lines become its `+` and unmarked ones.
// - An `sh` block is run, and must succeed, unless `<!-- exits 1 -->` stands before it.
// - A `text` block directly after an `sh` block is its standard output.
// - `<!-- picture: PATH -->` before an image says which of the project's files it shows.
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { packagePath } from "../src/package-path.js";

export const tutorialPages = ["tutorial-study.md", "tutorial-table.md", "from-r.md"];

export interface Played {
  /** The page, with the output that its commands have just given. */
  text: string;
  /** Each picture's contents, by its path from docs/. */
  pictures: Map<string, Uint8Array>;
}

const BLOCK = /(?:<!-- exits (?<exits>\d+) -->\n+)?```(?<language>\w*)\n(?<body>.*?)^```\n/;
const OUTPUT = /(?<output>\n```text\n.*?^```\n)?/;
const PICTURE = /<!-- picture: (?<source>\S+) -->\n+!\[[^\]]*\]\((?<picture>[^)]+)\)/;
const STEP = new RegExp(`^(?:${BLOCK.source}${OUTPUT.source}|${PICTURE.source})`, "gms");
const FILE_COMMENT = /^(?:#|\/\/) ([\w./-]+\.\w+)\n/;

/** Links this checkout into a project, and gives the environment in which `npx --no survstrata` starts it. */
function install(project: string): NodeJS.ProcessEnv {
  const bin = join(project, "node_modules/.bin");
  mkdirSync(bin, { recursive: true });
  symlinkSync(packagePath("."), join(project, "node_modules/survstrata"));
  // This stands in for npx, which would take most of a second for each command.
  const npx = `#!/bin/sh
[ "$1 $2" = "--no survstrata" ] || { echo "A tutorial says npx --no survstrata." >&2; exit 127; }
shift 2
exec "${process.execPath}" node_modules/survstrata/dist/cli/main.js "$@"
`;
  writeFileSync(join(bin, "npx"), npx, { mode: 0o755 });
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("npm_"));
  return { ...Object.fromEntries(inherited), PATH: `${bin}${delimiter}${process.env.PATH}`, NO_COLOR: "1" };
}

function edit(file: string, diff: string): void {
  const side = (dropped: string): string =>
    diff
      .trimEnd()
      .split("\n")
      .filter((line) => !line.startsWith(dropped))
      .map((line) => line.slice(1))
      .join("\n");
  const parts = readFileSync(file, "utf8").split(side("+"));
  if (parts.length !== 2) throw new Error(`${file} does not hold these lines just once:\n${side("+")}`);
  writeFileSync(file, parts.join(side("-")));
}

/** Plays a page of docs/ in an empty folder. Throws if a step does not go as the page says. */
export function playTutorial(page: string, project: string): Played {
  const env = install(project);
  const pictures = new Map<string, Uint8Array>();

  function run(commands: string, exits: number): string {
    const { status, stdout, stderr } = spawnSync("bash", ["-ec", commands], { cwd: project, env, encoding: "utf8" });
    if (status !== exits)
      throw new Error(`${page}: this exited ${status}, not ${exits}:\n${commands}${stdout}${stderr}`);
    return stdout;
  }

  /** Takes one step, and returns the text that stands for it from now on. */
  function take(step: string, { exits, language, body, output, source, picture }: Record<string, string>): string {
    if (picture) {
      pictures.set(picture, readFileSync(join(project, source)));
      return step;
    }
    if (language === "sh") {
      const printed = run(body, Number(exits ?? 0)).trimEnd();
      return output ? `${step.slice(0, -output.length)}\n\`\`\`text\n${printed}\n\`\`\`\n` : step;
    }
    const [comment, name] = FILE_COMMENT.exec(body) ?? [];
    if (!comment) return step;
    const file = join(project, name);
    mkdirSync(dirname(file), { recursive: true });
    if (language === "diff") edit(file, body.slice(comment.length));
    else writeFileSync(file, body);
    return step;
  }

  const written = readFileSync(packagePath(`docs/${page}`), "utf8");
  // The last argument of a replacer holds the named groups.
  const text = written.replace(STEP, (step, ...rest) => take(step, rest.at(-1)));
  return { text, pictures };
}
