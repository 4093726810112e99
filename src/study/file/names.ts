// The names that a study gives to its parameters and metrics, which become columns of the views.
import { groupBy } from "../../collections.js";
import { settingNames } from "../../settings/table.js";
import { withBuiltIn } from "../metrics/metrics.js";
import type { GridBlock } from "./blocks.js";
import type { Path, YamlFile } from "./yaml-file.js";

/** The columns of `fits` and `summary` that are neither settings nor metrics. */
const BOOKKEEPING = "replicate cell key run_id chosen_kernel fits failures planned failure_rate failure_rate_se";
/** The columns of `cells`, which queries join to the metrics. */
const OF_CELLS = "label identity settings last_replicate";

/** What has each name that no study may give, by the name in lower case. */
const RESERVED = [
  ...settingNames.map((name) => [name, "a built-in setting"]),
  ...BOOKKEEPING.split(" ").map((name) => [name, "a column of the views"]),
  ...Object.getOwnPropertyNames(Object.prototype).map((name) => [name, "JavaScript's own use"]),
  ...withBuiltIn([]).flatMap(({ name }) => [
    [name, "a built-in metric"],
    [`${name}_se`, `the SE of ${name}`],
  ]),
].map(([name, owner]) => [name.toLowerCase(), owner] as const);

/** Hands out column names, and refuses one that is taken. SQL ignores their case. */
export class ColumnNames {
  private readonly owners = new Map(RESERVED);

  constructor(private readonly yaml: YamlFile) {}

  /** The names of the blocks' parameters. Each is claimed where it first stands. */
  claimParameters(blocks: GridBlock[], part: "data" | "fit"): string[] {
    const parameters = blocks.flatMap((block) => block.parameters);
    const byName = groupBy(parameters, ({ name }) => name);
    for (const [name, [{ path }]] of byName) this.claim(path, name, `a parameter under "${part}"`);
    return [...byName.keys()];
  }

  claimMetric(name: string): void {
    const path = ["metrics", name];
    if (OF_CELLS.split(" ").includes(name.toLowerCase())) this.owners.set(name.toLowerCase(), "a column of the store");
    this.claim(path, name, "a metric of this study");
    this.claim(path, `${name}_se`, `the SE of ${name}`);
  }

  private claim(path: Path, name: string, owner: string): void {
    const earlier = this.owners.get(name.toLowerCase());
    if (earlier)
      this.yaml.fail(path, `the name "${name}" is taken by ${earlier}. Choose another, such as "my_${name}".`);
    this.owners.set(name.toLowerCase(), owner);
  }
}
