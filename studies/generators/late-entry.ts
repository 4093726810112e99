// Cohorts that hold only those who lived until they could enter. There is one standard normal covariate, and the estimand
// is each stratum's median log time where that is 0. With `declared: false`, the entry times are withheld.
import { exponential, normal } from "./variates.js";

const { exp, log, random, LN2 } = Math;

interface Design {
  /** Rows enter uniformly between these times, and are followed for up to `followUp`. */
  entry: [number, number];
  followUp: number;
  /** Each stratum's share from the start, its median, and its law. */
  strata: { share: number; median: number; time(x: number): number }[];
}

const logNormal = (share: number, mean: number, sd: number) => ({
  share,
  median: exp(mean),
  time: (x: number) => exp(mean - 0.3 * x + sd * normal()),
});

/** The age by which a Gompertz hazard of 0.00003 e^(0.1 t) has added up to so much. */
const ageAt = (hazard: number): number => 10 * log(1 + hazard / 0.0003);

const designs: Record<string, Design> = {
  "one population": { entry: [2, 3], followUp: 25, strata: [logNormal(1, 1.5, 0.7)] },
  "age as time": {
    entry: [55, 80],
    followUp: 30,
    strata: [{ share: 1, median: ageAt(LN2), time: (x) => ageAt(exponential() / exp(0.4 * x)) }],
  },
  "two strata": { entry: [0, 2], followUp: 25, strata: [logNormal(0.5, 0.3, 0.45), logNormal(0.5, 2.1, 0.45)] },
};

export default function generator(
  n: number,
  _seed: number,
  { design, declared }: { design: string; declared: boolean },
) {
  if (!designs[design]) throw new Error(`There is no design "${design}".`);
  const {
    entry: [first, last],
    followUp,
    strata,
  } = designs[design];
  const rows = [];
  while (rows.length < n) {
    const x = normal();
    const stratum = random() < strata[0].share ? 1 : 2;
    const time = strata[stratum - 1].time(x);
    const entry = first + (last - first) * random();
    if (time > entry) rows.push({ x, stratum, time, entry, end: entry + followUp * random() });
  }
  return {
    time: rows.map(({ time, end }) => Math.min(time, end)),
    event: rows.map(({ time, end }) => Number(time <= end)),
    ...(declared && { entry: rows.map(({ entry }) => entry) }),
    covariates: { x: rows.map(({ x }) => x) },
    stratum: rows.map(({ stratum }) => stratum),
    estimands: { log_q50: strata.map(({ median }) => log(median)) },
  };
}
