// Reads a command line. Every word on it either takes effect or is refused.
import yargs, { type Argv, type Options } from "yargs";
import { InputError, likelyMeant, suggest } from "../errors.js";
import { packageVersion } from "../package-path.js";
import { commandLine, npmSeparator } from "../run/command-line.js";
import type { Command } from "./command.js";

/** What loads each command, by its name. */
export type Commands = Record<string, () => Promise<Command>>;

/** A flag's name without what differs between its spellings: dry-run, dryRun and dry_run are all "dryrun". */
const plain = (name: string): string => name.replace(/[-_]/g, "").toLowerCase();

/** The flags on a command line, with the values that follow an equals sign. */
function typedFlags(args: string[]): { name: string; value?: string }[] {
  return args.flatMap((arg) => {
    const [, name, value] = /^--(?:no-)?([^=]+)(?:=(.*))?$/s.exec(arg) ?? [];
    return name ? [{ name, value }] : [];
  });
}

/** A command's flags, each under its name and under its aliases. */
function withAliases(flags: Record<string, Options>): [name: string, flag: Options][] {
  return Object.entries(flags).flatMap(([name, flag]) =>
    [name, flag.alias ?? []].flat().map((spelling): [string, Options] => [spelling, flag]),
  );
}

/** yargs reads --dry-run=yes as false, and lets a positional argument silently override a flag of the same name. */
function refuseMisreadFlags({ flags, target }: Command, args: string[]): void {
  const switches = withAliases(flags).flatMap(([name, { type }]) => (type === "boolean" ? [plain(name)] : []));
  for (const { name, value } of typedFlags(args)) {
    if (switches.includes(plain(name)) && value !== undefined && value !== "true" && value !== "false") {
      throw new InputError(`--${name} takes no value such as "${value}". Write --${name} alone, or --no-${name}.`);
    }
    if (name === target.name && !target.default) {
      throw new InputError(`There is no flag --${name}. Name one ${name}, straight after the command.`);
    }
  }
}

/** npm keeps the flags that come before "--" for itself, and the only trace of them is in the environment. */
function refuseFlagsTakenByNpm(command: string, { flags }: Command, args: string[]): void {
  const { env } = process;
  if (!/^(run|exec)/.test(env.npm_command ?? "")) return;
  const taken = Object.keys(env).flatMap((variable) => {
    const setting = /^npm_config_(.+)$/.exec(variable)?.[1];
    return setting ? [plain(setting)] : [];
  });
  // npm reads --update as short for --update-notifier, which a checkout's .npmrc turns off so that this shows.
  if (env.npm_config_update_notifier === "true") taken.push("update");

  // A user's script may hand such a variable on as a flag.
  const arrived = typedFlags(args).map(({ name }) => plain(name));
  const [lost] =
    withAliases(flags).find(([name]) => taken.includes(plain(name)) && !arrived.includes(plain(name))) ?? [];
  if (!lost) return;
  const problem = `npm took --${lost} for itself.`;
  if (env.npm_command === "exec") throw new InputError(`${problem} Put the flags last: ${commandLine(command, [])} …`);
  const quotes = process.platform === "win32" ? ", with the quotes, or PowerShell drops it" : "";
  const example = `npm run ${env.npm_lifecycle_event} ${npmSeparator()} …`;
  throw new InputError(`${problem} Put "--" before the arguments${quotes}: ${example}`);
}

/** One of yargs' complaints about a command's arguments, with a way on. */
function usageError(message: string, command: string, { flags }: Command, args: string[]): InputError {
  const help = `See \`${commandLine(command, ["--help"])}\`.`;
  const word = /^Unknown arguments?: ([^,]+)/.exec(message)?.[1];
  if (!word || !args.some((arg) => arg.startsWith("-") && arg.includes(word))) {
    return new InputError(`${message.replace(/\.?$/, ".")} ${help}`);
  }
  const guess = likelyMeant(word, Object.keys(flags));
  return new InputError(`There is no flag --${word}. ${guess ? `Did you mean --${guess}? ` : ""}${help}`);
}

/** What yargs has but does not publish. A version without it is only slower. */
type Internals = { getInternalMethods?(): { getUsageInstance?(): object } };

/** Once a command has begun, yargs lays out all its help in case it is asked for, which is slow. It never is. */
function skipUnreadHelp(parser: Argv): void {
  const usage = (parser as Internals).getInternalMethods?.().getUsageInstance?.();
  if (usage) Object.assign(usage, { cacheHelpMessage: () => {} });
}

function addTo(parser: Argv, { name, target, rest, describe, flags, examples, run }: Command): void {
  const usage = [name, target.default ? `[${target.name}]` : `<${target.name}>`, ...(rest ? [`[${rest}..]`] : [])];
  parser.command(
    usage.join(" "),
    describe,
    (builder) =>
      builder
        .positional(target.name, { type: "string", describe: target.describe, default: target.default })
        .options(flags)
        .example(examples.map(([args, what]) => [`survstrata ${name} ${args}`, what])),
    async (argv) => {
      skipUnreadHelp(parser);
      const further = rest ? ((argv[rest] ?? []) as unknown[]).map(String) : [];
      process.exitCode = await run(String(argv[target.name]), argv, further);
    },
  );
}

/** Runs the command that `words` name. Bad usage is an InputError. */
export async function runCommand(commands: Commands, words: string[]): Promise<void> {
  // People type "--" from habit, because `npm run` needs it, and yargs would ignore all that follows.
  const args = words.filter((word) => word !== "--");
  const names = Object.keys(commands);
  // Flags may come before the command.
  const name = (args[0]?.startsWith("-") ? args : args.slice(0, 1)).find((word) => names.includes(word));
  const chosen = name && (await commands[name]());
  if (chosen) {
    refuseFlagsTakenByNpm(name, chosen, args);
    refuseMisreadFlags(chosen, args);
  } else if (args[0] === "help") {
    // npx answers `npx --no survstrata --help` itself, so there is a word for it too.
    return runCommand(commands, [...args.slice(1, 2), "--help"]);
  } else if (args.length > 0 && !args[0].startsWith("-")) {
    throw new InputError(`There is no command "${args[0]}". ${suggest(args[0], names)}`);
  }

  const parser = yargs(args)
    .scriptName("survstrata")
    .usage("Stratify survival data with Bayesian nonparametric mixtures, and study the method by simulation.")
    .example([
      ["$0 study quick", "Run a small study, and draw it"],
      ["$0 init my-study", "Write a study file to start from"],
      ["$0 fit trial.csv --time days --event died", "Stratify your own table"],
      ["$0 study --help", "A command's flags and examples"],
    ])
    .parserConfiguration({ "dot-notation": false, "parse-positional-numbers": false })
    .detectLocale(false)
    .strict()
    .demandCommand(1)
    .version(packageVersion())
    .alias("help", "h")
    .wrap(Math.min(120, process.stdout.columns || 120))
    .fail((message, error) => {
      if (error && error.name !== "YError") throw error;
      if (chosen) throw usageError(message, name, chosen, args);
      throw new InputError(`Name a command: ${names.join(", ")}. \`npx --no survstrata help\` says what each does.`);
    });
  const loaded = chosen ? [chosen] : await Promise.all(Object.values(commands).map((load) => load()));
  for (const command of loaded) addTo(parser, command);
  await parser.parseAsync();
}
