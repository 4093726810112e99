// What a study's methods are, in words.

import { modelNames } from "../../../settings/model.js";
import type { Level } from "../../../settings/setting.js";
import { defaults, fitSettingNames, type SettingName, settingTable } from "../../../settings/table.js";
import type { StoredCell } from "../../../store/stored-study.js";
import { levelsOn } from "../../../study/grid/levels.js";
import { kernelNames, kernelWords } from "../../../survival/kernels.js";
import { either, listed, withCommas } from "../../../text.js";
import { type Block, list, prose, text } from "../../page/document.js";
import type { Names } from "../names.js";
import type { Page } from "../page.js";
import { partWords } from "./design-data.js";

const MIXTURE =
  "The built-in method is the Bayesian nonparametric mixture of Corradin, Nieto-Barajas and Nipoti. In each cluster, log time = μ − θ′x + ζ × error, and the number of clusters is not fixed. A Markov chain samples partitions of the rows, and an estimator picks one.";

const ROBUST_LEVELS = fitSettingNames.flatMap((name) => {
  const { robust } = settingTable[name];
  return robust === undefined ? [] : `${name} = ${robust}`;
});

/** What a level means, where its setting's help does not say, or speaks mostly of other levels. */
const MEANINGS: Record<string, string> = {
  "preset=paper": "A setting that the study does not give is as in the paper.",
  "preset=robust": `The settings meant for real data. Unless the study gives others, they are ${listed(ROBUST_LEVELS)}.`,
  "model=M0": "The covariates have no effect.",
  "model=M1": "The covariates have one effect, common to all clusters.",
  "model=M2": "The covariates have an effect of their own in each cluster.",
  ...Object.fromEntries(
    kernelNames.map((name) => [`kernel=${name}`, `The times in a cluster are ${kernelWords[name]}.`]),
  ),
  "kernel=all": "Every kernel is fitted, and the one with the best log pseudo-marginal likelihood (LPML) is kept.",
  "kernel=mixed": `Each cluster has a law of its own for its times: ${either(Object.values(kernelWords))}.`,
  "prior=nig": "The clusters come from a normalised inverse Gaussian process.",
  "prior=dp": "The clusters come from a Dirichlet process.",
  "prior=py": "The clusters come from a Pitman–Yor process.",
  "prior=mfm": "The clusters come from a finite mixture, whose number of components has a prior.",
  alpha: "The mass of that process. A greater mass expects more clusters.",
  scaleShape: "The shape of the inverse gamma prior on a cluster's spread. A smaller shape says less.",
  "alpha=matched": "The process's mass is set to expect as many clusters as the default prior does.",
  "scalePrior=fixed": "The prior of the clusters' spread ζ is fixed in advance, as in the paper.",
  "scalePrior=learned": "The clusters learn their typical spread ζ from each other.",
  "thetaVariance=scaled": "A coefficient's prior variance is that of μ, divided by the number of covariates.",
  thetaVariance: "The prior variance of each coefficient.",
  "muPrior=recorded": "The prior of μ has the mean and variance of the recorded log times, censored or not.",
  "muPrior=fitted": "The prior of μ is a normal law fitted to the log times, with allowance for their censoring.",
  "resolution=none": "Recorded times are taken to be exact.",
  "resolution=auto": "If the times look rounded, each event is taken to lie in the interval that rounds to its time.",
  resolution: "Each event is taken to lie in the interval that rounds to its time, in this unit.",
  "heaps=keep": "A time at which unusually many events are recorded is taken as it is.",
  "heaps=widen": "Events at a time that has far more than its neighbours are taken to be roughly timed.",
  "moves=rows": "The chain moves one row at a time between clusters.",
  "moves=joint": "The chain also moves, splits and merges whole clusters.",
  "standardize=true": "The covariates are given mean 0 and variance 1 for the fit.",
  "standardize=false": "The covariates are fitted as they are.",
  "choose=model": "The given model is reported, whether or not the data support it.",
  "choose=verdict":
    "A plain and a flexible regression, and several mixtures, are compared by leave-one-out prediction. Strata are reported only where one population will not do.",
  "choose=flexible": "One population is reported, and a flexible regression predicts it.",
  "intervals=refit": "A stratum's intervals come from a refit to its rows, which takes the partition as known.",
  "intervals=chain": "A stratum's intervals come from the chains that found it, and carry the partition's uncertainty.",
  "estimator=likeliest": "The estimate has the likeliest number of sizeable clusters, with each row in its likeliest.",
  "estimator=vi": "The estimate is the sampled partition with the least expected variation of information (VI).",
  "estimator=vi-exhaustive": "The estimate minimises the expected VI, with each sampled partition scored against all.",
  "estimator=vi-greedy": "The estimate minimises the expected VI by a greedy search among all partitions.",
  "estimator=binder": "The estimate is the sampled partition with the least expected Binder's loss.",
  "estimator=binder-greedy": "The estimate minimises the expected Binder's loss by a greedy search.",
  "estimator=truth": "The true partition stands in for an estimate, as a yardstick.",
};

/** The settings that are explained even when every fit has their default. */
const ALWAYS: string[] = ["model", "kernel", "prior", "estimator"];
/** The settings that other sentences explain. */
const ELSEWHERE: string[] = ["variant", "stop", "iterations", "burnIn", "inference", "level"];

const isBuiltIn = ({ settings }: StoredCell): boolean => modelNames.some((name) => name === settings.model);

/** An entry for each level that has a meaning of its own, and one for the rest of a setting's levels. */
function settingEntries({ names }: Page, name: SettingName, levels: Level[]): string[] {
  const meaningOf = (level: Level): string | undefined => MEANINGS[`${name}=${level}`];
  const entry = (own: Level[], meaning?: string): string =>
    `${names.axis(name)} = ${own.map((level) => names.level(name, level)).join(", ")}: ${meaning}`;
  const others = levels.filter((level) => !meaningOf(level));
  return [
    ...levels.filter(meaningOf).map((level) => entry([level], meaningOf(level))),
    ...(others.length > 0 ? [entry(others, (MEANINGS[name] ?? settingTable[name].help).replaceAll("`", ""))] : []),
  ];
}

/** How long the chains run. A cell that runs until convergence has no `iterations`. */
function chainLength(cells: StoredCell[]): string {
  const counts = (name: string): string =>
    levelsOn(cells, name)
      .map((level) => withCommas(Number(level)))
      .join(" or ");
  const fixed = `${counts("iterations")} sweeps, of which the first ${counts("burnIn")} are discarded.`;
  const open = "until R-hat is at most 1.01 and the effective sample size at least 400, or until they reach a cap.";
  if (!levelsOn(cells, "stop").includes("converged")) return `A chain has ${fixed}`;
  if (!counts("iterations")) return `The chains run ${open}`;
  return `With stop = converged, which the robust preset sets, the chains run ${open} Any other chain has ${fixed}`;
}

function builtIn(page: Page, cells: StoredCell[]): Block[] {
  if (cells.length === 0) return [];
  const items = fitSettingNames.flatMap((name) => {
    const levels = levelsOn(cells, name);
    const notable = ALWAYS.includes(name) || levels.some((level) => level !== defaults[name]);
    return notable && !ELSEWHERE.includes(name) ? settingEntries(page, name, levels) : [];
  });
  return [text(`${MIXTURE} ${chainLength(cells)}`), ...list(items)];
}

/** Some cells' levels of those of the settings that they have: "kernel = weibull or lognormal and prior = dp". */
function inWords(names: Names, cells: StoredCell[], settings: string[]): string {
  const had = settings.filter((name) => levelsOn(cells, name).length > 0);
  return listed(had.map((name) => `${names.axis(name)} = ${names.levelsOn(cells, name).join(" or ")}`));
}

/** The first variant by the settings in which variants differ, and each other by how it departs from the first. */
function variants({ study, names }: Page): Block[] {
  const groups = levelsOn(study.cells, "variant").map((variant) => ({
    name: names.level("variant", variant),
    cells: study.cells.filter(({ settings }) => settings.variant === variant),
  }));
  if (groups.length === 0) return [];
  const levels = (cells: StoredCell[], name: string): string => names.levelsOn(cells, name).join(" or ");

  const [first] = groups;
  const settings = [...fitSettingNames, ...(study.parameters?.fit ?? [])].filter((name) => name !== "variant");
  const departures = (cells: StoredCell[]): string[] =>
    settings.filter((name) => levels(cells, name) !== levels(first.cells, name));
  const differing = settings.filter((name) => groups.some(({ cells }) => departures(cells).includes(name)));

  const items = groups.map(({ name, cells }, i) => {
    const sameMethod =
      levels(cells, "model") === levels(first.cells, "model") || [cells[0], first.cells[0]].every(isBuiltIn);
    if (i === 0 || !sameMethod) return `${name}: ${inWords(names, cells, differing) || "the settings above"}.`;
    const own = inWords(names, cells, departures(cells));
    return own ? `${name}: as ${first.name}, but with ${own}.` : `${name}: as ${first.name}.`;
  });
  return [text("A variant is a name for some of these settings:"), ...list(items)];
}

function competitors({ study, names }: Page, cells: StoredCell[]): Block[] {
  const items = levelsOn(cells, "model").map((model) => {
    const own = cells.filter(({ settings }) => settings.model === model);
    const parameters = inWords(names, own, study.parameters?.fit ?? []);
    const words = partWords(study.parts?.methods[String(model)], "It is run by");
    const described = prose(words, parameters && `It is given ${parameters}.`);
    return `${names.level("model", model)}: ${described || "A method that the study file names."}`;
  });
  return items.length > 0 ? [text("The study brings these methods of its own:"), ...list(items)] : [];
}

/** The methods: the built-in one with its settings, the study's own, and the variants. */
export function methodBlocks(page: Page): Block[] {
  const { cells } = page.study;
  const others = cells.filter((cell) => !isBuiltIn(cell));
  return [...builtIn(page, cells.filter(isBuiltIn)), ...competitors(page, others), ...variants(page)];
}
