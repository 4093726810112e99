// A study's simulated data: a generator's complete rows, observed as a cell's data settings say.
import { InputError } from "../../errors.js";
import { exp, log } from "../../numeric/elementary.js";
import type { Random } from "../../numeric/random.js";
import type { dataSettings } from "../../settings/data.js";
import type { Settings } from "../../settings/table.js";
import {
  type Closing,
  censorAt,
  censoringLimits,
  censoringRate,
  closingLimits,
  type Mechanism,
  solveCensoringRate,
} from "../../survival/censoring.js";
import { roundTimes, seenAtVisits } from "../../survival/coarsening.js";
import type { Dataset } from "../../survival/dataset.js";
import {
  bayesRuleLabels,
  type Generator,
  generate,
  hasMembershipModel,
  knownParameterLabels,
  stratumSizes,
} from "../../survival/generator.js";
import { entryTime } from "../../survival/observation.js";
import { type Pilot, pilotOfGenerator, pilotOfSample, shareOfEvents } from "../../survival/pilot.js";
import { withResolution } from "../../survival/resolution.js";
import { hashOf } from "../identity.js";
import { entryColumn } from "./data-table.js";

type DataSettingName = Exclude<keyof typeof dataSettings, "generator" | "dataset" | "resample" | "testRows" | "folds">;

/** The settings that decide a simulated data set. A cell's settings will do. */
export type DataSettings = Partial<Pick<Settings, DataSettingName>>;

/** A replicate's random stream for each purpose. It should depend on the generator and n, and on no other setting. */
export type Streams = (purpose: string) => Random;

/** Why a cell's data cannot be made, and the setting to blame. */
type DataProblem = [setting: DataSettingName, message: string];

/** The rows to ask of a user's generator for its pilot. A censored share is then met with an SE of at most 0.0035. */
export const PILOT_ROWS = 20_000;

/** Log-time censoring gets a warning when it cannot reach this share of the rows. */
const UNREACHED_SHARE = 0.1;

/** A hash of what decides a generator's draws. Names play no part, and neither does a feature that it does not use. */
export function generatorFingerprint({ covariates, strata, ...features }: Generator): string {
  const laws = covariates.map(({ name, ...law }) => law);
  const hasFeatures = Object.values(features).some((feature) => feature !== undefined);
  return hashOf(hasFeatures ? [laws, strata, features] : [laws, strata]);
}

/** The way in which the settings censor, apart from the study's closing. */
export function mechanismOf({ censoringLaw, censoringAxis }: DataSettings): Mechanism {
  return censoringLaw && censoringLaw !== "exponential" ? censoringLaw : (censoringAxis ?? "log-time");
}

function closingOf({ followUp, accrual }: DataSettings): Closing | undefined {
  return followUp ? { followUp, accrual: accrual ?? 0 } : undefined;
}

/** The data settings that enter a cell's key: those that change its data. */
export function dataSettingsInKey(settings: DataSettings): DataSettings {
  const { n, censoring, followUp, accrual, rounding, rounded, visits, visitJitter } = settings;
  const mechanism = censoring ? mechanismOf(settings) : undefined;
  const candidates: DataSettings = {
    n,
    censoring,
    censoringAxis: mechanism === "time" ? mechanism : null,
    censoringLaw: mechanism === "uniform" || mechanism === "administrative" ? mechanism : null,
    followUp,
    accrual: followUp && accrual,
    rounding,
    rounded: rounding && rounded !== "nearest" ? rounded : null,
    visits,
    visitJitter: visits && visitJitter,
  };
  return Object.fromEntries(Object.entries(candidates).filter(([, level]) => level));
}

/** The log time at which each row's follow-up ends, whether or not its event comes first. It begins at the row's entry. */
function endsOfFollowUp(data: Dataset, settings: DataSettings, rate: number, streams: Streams): Float64Array {
  const n = data.y.length;
  // A stream is slow to start, so none is started in vain.
  let ends =
    rate === 0
      ? new Float64Array(n).fill(Infinity)
      : censoringLimits(n, rate, mechanismOf(settings), streams("censoring"));
  const closing = closingOf(settings);
  if (closing) ends = closingLimits(n, closing, streams("entry")).map((closedAt, i) => Math.min(closedAt, ends[i]));
  const entry = entryColumn(data)?.entry;
  return entry ? ends.map((end, i) => log(entry[i] + exp(end))) : ends;
}

/** Applies a cell's censoring, rounding and visits to any generator's rows. Those that it censored itself stay so. */
export function observe(complete: Dataset, settings: DataSettings, rate: number, streams: Streams): Dataset {
  const { followUp, rounding, visits, visitJitter } = settings;
  if (complete.bounds) {
    if (rate === 0 && !followUp && !rounding && !visits) return complete;
    throw new InputError("The generator's times are intervals already, so the study cannot censor or coarsen them.");
  }
  // An interval has to end by the row's censoring time, which such a generator does not reveal for an event.
  if (visits && complete.event.includes(0))
    throw new InputError('"visits" needs uncensored rows from the generator. Leave the censoring to the study.');

  const logEnds = endsOfFollowUp(complete, settings, rate, streams);
  const censored = rate === 0 && !followUp ? complete : censorAt(complete, logEnds);
  if (censored.y.includes(Infinity))
    throw new InputError('Some rows never have the event, and nothing censors them. Set "followUp" or "censoring".');

  if (rounding) return roundTimes(censored, rounding, settings.rounded ?? "nearest");
  if (visits) return seenAtVisits(censored, logEnds, { gap: visits, jitter: visitJitter ?? 0 }, streams("visits"));
  return censored;
}

/** The settings and the streams of a replicate's test set, whose times stay exact, as scores of prediction need. */
export function testSetOf(settings: DataSettings, streams: Streams): [DataSettings, Streams] {
  return [{ ...settings, rounding: null, visits: null }, (purpose) => streams(`test ${purpose}`)];
}

function rateOf(generator: Generator, settings: DataSettings): number {
  return censoringRate(generator, settings.censoring ?? 0, mechanismOf(settings), closingOf(settings));
}

/** One replicate of a declared generator. Its event times depend on no censoring, rounding or visits. */
export function simulateReplicate(generator: Generator, settings: DataSettings & { n: number }, streams: Streams) {
  const { data: complete, truth } = generate(generator, settings.n, streams("data"));
  const data = observe(complete, settings, rateOf(generator, settings), streams);
  // Rules that know the generator also know that a rounded time stands for an interval.
  const understood = withResolution(data, settings.rounding || "none", settings.rounded ?? "nearest").data;
  return {
    data,
    truth,
    /** Each row's stratum by the likelihood of its time alone. */
    oracle: knownParameterLabels(generator, understood),
    /** Each row's most probable stratum, given also the shares, the membership model and the covariates' laws. */
    bayesOracle: bayesRuleLabels(generator, understood),
  };
}

/** A replicate's independent test set. It is censored alike, and its times stay exact. */
export function simulateTestSet(generator: Generator, settings: DataSettings, rows: number, streams: Streams) {
  const { data, truth } = generate(generator, rows, streams("test data"));
  const [exact, testStreams] = testSetOf(settings, streams);
  return { data: observe(data, exact, rateOf(generator, settings), testStreams), truth };
}

/** Whether a user's generator has to make a pilot sample for this cell. If not, the censoring rate is 0. */
export function needsPilot({ censoring }: DataSettings): boolean {
  return Boolean(censoring);
}

/** The seed of that pilot sample. It depends on the generator and its parameters, and on no study seed or replicate. */
export function pilotSeed(fingerprint: string): string {
  return hashOf(["pilot", fingerprint]);
}

/** A cell's censoring rate for a user's generator, from its pilot sample. A share out of reach is an InputError. */
export function rateFromPilot(sample: Dataset, settings: DataSettings): { rate: number; warnings: string[] } {
  if (!settings.censoring) return { rate: 0, warnings: [] };
  const problem = sample.y.includes(Infinity) ? curedProblem(settings) : undefined;
  if (problem) throw new InputError(problem[1]);
  // A row can be censored only once it has entered, so what counts is its time since then.
  const y = sample.entry
    ? sample.y.map((logTime, i) => log(Math.max(0, exp(logTime) - entryTime(sample, i))))
    : sample.y;
  const pilot = pilotOfSample({ ...sample, y });
  return {
    rate: solveCensoringRate(pilot, settings.censoring, mechanismOf(settings), closingOf(settings)),
    warnings: reachWarnings(() => pilot, settings),
  };
}

function conflictIn({ censoringLaw, followUp, accrual, rounding, visits }: DataSettings): DataProblem | undefined {
  if (rounding && visits) return ["visits", 'times are either rounded or seen at visits. Give "rounding" or "visits".'];
  if (followUp && accrual && accrual > followUp)
    return ["accrual", `"accrual" must be at most "followUp", which is ${followUp}, but is ${accrual}.`];
  if (followUp && censoringLaw === "administrative")
    return ["followUp", '"followUp" fixes the closing time, and censoringLaw: administrative solves for it. Give one.'];
  return undefined;
}

function curedProblem(settings: DataSettings): DataProblem | undefined {
  if (settings.followUp) return undefined;
  if (!settings.censoring)
    return [
      "censoring",
      'A cured stratum needs censoring that ends its follow-up. Set "followUp", or a "censoring" above the cured fraction.',
    ];
  if (mechanismOf(settings) === "log-time")
    return [
      "censoring",
      'Log-time censoring would follow cured rows for absurdly long times. Use censoringAxis: time, a "censoringLaw" or "followUp".',
    ];
  return undefined;
}

/** Why a cell's data cannot be made, if so. Without a declared generator, only the settings themselves are checked. */
export function dataProblem(settings: DataSettings, generator?: Generator): DataProblem | undefined {
  const problem = conflictIn(settings) ?? (generator?.cured && curedProblem(settings));
  if (problem || !generator) return problem;
  try {
    rateOf(generator, settings);
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return ["censoring", error.message];
    throw error;
  }
}

function reachWarnings(pilot: () => Pilot, settings: DataSettings): string[] {
  if (!settings.censoring || mechanismOf(settings) !== "log-time") return [];
  const unreached = shareOfEvents(pilot(), (logTime) => logTime <= 0);
  if (unreached < UNREACHED_SHARE) return [];
  return [
    `Log-time censoring never censors a time below 1, and ${Math.round(100 * unreached)}% of the times are below 1. ` +
      "All the censoring falls on the other rows. Use censoringAxis: time to reach every row.",
  ];
}

/** What a user should know about a cell of a declared generator before running it. */
export function dataWarnings(settings: DataSettings, generator: Generator): string[] {
  const { n } = settings;
  const warnings = reachWarnings(() => pilotOfGenerator(generator), settings);
  const hasFixedSizes = n && !generator.randomSizes && !hasMembershipModel(generator);
  const empty = hasFixedSizes ? stratumSizes(generator, n).indexOf(0) : -1;
  if (empty >= 0) warnings.push(`With n = ${n}, the share of stratum ${empty + 1} is too small to give it a row.`);
  return warnings;
}
