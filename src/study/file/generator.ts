// A generator as a study file declares it, and its resolution for given values of the `with:` parameters.
import { z } from "zod";
import { suggest } from "../../errors.js";
import { LIMITS } from "../../input/limits.js";
import { sum } from "../../numeric/summaries.js";
import { type Level, nameSchema } from "../../settings/setting.js";
import { correlationFactor, type Marginal } from "../../survival/covariate-law.js";
import type { Covariate, Generator, Members, TrueStratum } from "../../survival/generator.js";
import { kernelNames } from "../../survival/kernels.js";
import type { Path, YamlFile } from "./yaml-file.js";

const moderate = z.number().min(-1e6).max(1e6);
const correlation = z.number().min(-1).max(1);

/** The limits of every number, by its key. They hold whether it is written out or comes from a parameter. */
const limits = {
  mean: moderate,
  variance: moderate.positive(),
  min: moderate,
  max: moderate,
  probability: z.number().gt(0).lt(1),
  correlation,
  autoregressive: correlation,
  share: moderate.positive(),
  fraction: z.number().min(0).lt(1),
  intercept: moderate,
  coefficients: moderate,
  mu: z.number().min(-100).max(100),
  zeta: z.number().min(1e-6).max(50),
  theta: moderate,
};
type NumberKey = keyof typeof limits;

const parameterName = z
  .string()
  .regex(/^-?[A-Za-z_]\w*$/, 'give a number, or the name of a "with" parameter, which may have a minus sign before it');

const number = (key: NumberKey) => z.union([limits[key], parameterName]);
const numberForEachCovariate = (key: NumberKey) => z.union([number(key), z.array(number(key))]);
const kernel = z.enum(kernelNames);

const covariateWith = <Law extends string, Numbers extends z.ZodRawShape>(law: Law, numbers: Numbers) =>
  z.strictObject({ name: nameSchema.optional(), distribution: z.literal(law), ...numbers });

const covariateSchema = z.discriminatedUnion("distribution", [
  covariateWith("normal", { mean: number("mean").default(0), variance: number("variance").default(1) }),
  covariateWith("uniform", { min: number("min").default(0), max: number("max").default(1) }),
  covariateWith("bernoulli", { probability: number("probability").default(0.5) }),
]);

const covariateChangeSchema = z.strictObject({
  name: nameSchema.optional(),
  distribution: z.enum(["normal", "uniform", "bernoulli"]).optional(),
  mean: number("mean").optional(),
  variance: number("variance").optional(),
  min: number("min").optional(),
  max: number("max").optional(),
  probability: number("probability").optional(),
});

const correlationSchema = z
  .union([
    number("correlation"),
    z.strictObject({ autoregressive: number("autoregressive") }),
    z.array(z.array(number("correlation"))),
  ])
  .optional()
  .describe("Of the normal covariates: one value for every pair, { autoregressive: value }, or a matrix.");

/** The keys that say who belongs to a stratum, cured or not. */
const membersSchema = z.strictObject({
  membership: z
    .strictObject({
      intercept: number("intercept").default(0),
      coefficients: numberForEachCovariate("coefficients").optional(),
    })
    .optional()
    .describe("Its linear predictor in a multinomial logit of the covariates. A stratum without one is the reference."),
  covariates: z
    .array(covariateChangeSchema)
    .optional()
    .describe("What differs in this stratum from the generator's covariates, by name or in their order."),
  correlation: correlationSchema,
});

const stratumSchema = z.strictObject({
  share: number("share").optional().describe("Its size relative to the others; 1 by default."),
  kernel: kernel.optional(),
  mu: number("mu").describe("The mean log time at x = 0."),
  zeta: number("zeta").describe("The standard deviation of the log times."),
  theta: numberForEachCovariate("theta")
    .optional()
    .describe("One coefficient for each covariate; 0 by default. A positive one shortens life."),
  ...membersSchema.shape,
});

const curedSchema = z.strictObject({
  fraction: number("fraction").optional().describe("Its share of all the rows. The other strata divide the rest."),
  ...membersSchema.shape,
});

/** A declared generator. Any number in it may be the name of a `with:` parameter, or that name after a minus sign. */
export const generatorSchema = z.strictObject({
  kernel: kernel.default("weibull"),
  covariates: z.array(covariateSchema).max(LIMITS.covariates).default([]),
  correlation: correlationSchema,
  sizes: z
    .enum(["fixed", "random"])
    .optional()
    .describe("Whether the shares fix the strata's sizes, as by default, or each row draws its stratum."),
  strata: z.array(stratumSchema).min(1).max(1000),
  cured: curedSchema.optional().describe("A further stratum that never has the event."),
});

export type DeclaredGenerator = z.output<typeof generatorSchema>;
type DeclaredMembers = z.output<typeof membersSchema>;
type DeclaredNumber = number | string;

/** The values of a cell's `with:` parameters. Null marks one that the cell does not have. */
export type ParameterValues = Readonly<Record<string, Level | Level[] | null | undefined>>;

/** The names of the `with:` parameters that a generator uses, in order of first use. */
export function usedParameters(declared: DeclaredGenerator): string[] {
  const namesIn = (value: unknown, key: string): string[] => {
    if (typeof value === "string") return key in limits ? [value.replace(/^-/, "")] : [];
    if (Array.isArray(value)) return value.flatMap((item) => namesIn(item, key));
    return Object.entries(value ?? {}).flatMap(([inner, item]) => namesIn(item, inner));
  };
  return [...new Set(namesIn(declared, ""))];
}

/** What a number has to be, given the limit that it breaks. */
export function brokenLimit(issue: z.core.$ZodIssue): string {
  if (issue.code === "too_small") return `${issue.inclusive ? "at least" : "above"} ${issue.minimum}`;
  if (issue.code === "too_big") return `${issue.inclusive ? "at most" : "below"} ${issue.maximum}`;
  return "a finite number";
}

/** Resolves one generator for one set of parameter values. Paths start inside the generator. */
class Resolver {
  private readonly covariates: Covariate[];
  private readonly hasMembershipModel: boolean;

  constructor(
    private readonly source: YamlFile,
    private readonly name: string,
    private readonly declared: DeclaredGenerator,
    private readonly values: ParameterValues,
  ) {
    this.covariates = this.namedCovariates();
    this.hasMembershipModel = [...declared.strata, declared.cured].some((stratum) => stratum?.membership);
  }

  generator(): Generator {
    const { declared, covariates } = this;
    if (this.hasMembershipModel && declared.sizes === "fixed")
      this.fail(["sizes"], 'with "membership", each row draws its stratum, so the sizes cannot be fixed.');
    const strata = declared.strata.map((given, j) => this.stratum(["strata", j], given));
    const generator: Generator = { covariates, strata };

    // A feature that is not in use stays absent, so that it leaves the fingerprint alone.
    const cured = this.cured(strata);
    if (cured) generator.cured = cured;
    if (declared.sizes === "random" && !this.hasMembershipModel) generator.randomSizes = true;
    const matrix = this.correlation(["correlation"], declared.correlation);
    if (matrix?.some((row, k) => row.some((value, l) => k !== l && value !== 0))) generator.correlation = matrix;
    return generator;
  }

  private fail(path: Path, message: string): never {
    return this.source.fail(["generators", this.name, ...path], message);
  }

  /** A number as it is written, or a parameter's value, or one `item` of it, within the limits of the key at the end of the path. */
  private number(path: Path, given: DeclaredNumber, item?: number): number {
    if (typeof given === "number") return given;
    const key = path.findLast((step) => typeof step === "string") as NumberKey;
    const parameter = given.replace(/^-/, "");
    const whole = Object.hasOwn(this.values, parameter) ? this.values[parameter] : undefined;
    const value = Array.isArray(whole) && item !== undefined ? whole[item] : whole;
    if (value == null) {
      const known = Object.keys(this.values).filter((other) => this.values[other] != null);
      const hint = known.length > 0 ? suggest(parameter, known) : `Write a number, or add with: { ${parameter}: … }.`;
      this.fail(path, `"${key}" is "${given}", but "data" has no parameter "${parameter}" under "with". ${hint}`);
    }
    if (typeof value !== "number")
      this.fail(path, `"${key}" must be a number, but the parameter "${parameter}" is ${JSON.stringify(value)}.`);

    const filled = given === parameter ? value : 0 - value;
    const issue = limits[key].safeParse(filled).error?.issues[0];
    if (issue)
      this.fail(path, `"${key}" must be ${brokenLimit(issue)}, but is ${filled} when ${parameter} is ${value}.`);
    return filled;
  }

  /** One coefficient for each covariate, or zeros if none is given. */
  private coefficients(path: Path, given: DeclaredNumber | DeclaredNumber[] | undefined): number[] {
    if (given === undefined) return this.covariates.map(() => 0);
    const vector = typeof given === "string" ? this.values[given.replace(/^-/, "")] : undefined;
    const list = Array.isArray(vector) ? vector.map(() => String(given)) : [given].flat();
    if (list.length !== this.covariates.length) {
      const counts = `it has ${list.length}, and "${this.name}" declares ${this.covariates.length}`;
      this.fail(path, `"${String(path.at(-1))}" needs one value for each covariate: ${counts}.`);
    }
    return list.map((value, l) => this.number([...path, l], value, Array.isArray(vector) ? l : undefined));
  }

  private marginal(path: Path, given: DeclaredGenerator["covariates"][number]): Marginal {
    const at = (key: NumberKey, value: DeclaredNumber): number => this.number([...path, key], value);
    const { distribution } = given;
    if (distribution === "normal")
      return { distribution, mean: at("mean", given.mean), variance: at("variance", given.variance) };
    if (distribution === "bernoulli") return { distribution, probability: at("probability", given.probability) };
    const [min, max] = [at("min", given.min), at("max", given.max)];
    if (min >= max) this.fail(path, `"min" must be below "max". They are ${min} and ${max}.`);
    return { distribution, min, max };
  }

  private namedCovariates(): Covariate[] {
    const taken = ["time", "event", "true_stratum"];
    return this.declared.covariates.map((given, l, all) => {
      const name = given.name ?? (all.length > 1 ? `x${l + 1}` : "x");
      if (taken.includes(name.toLowerCase())) this.fail(["covariates", l], `the column name "${name}" is taken.`);
      taken.push(name.toLowerCase());
      return { name, ...this.marginal(["covariates", l], given) };
    });
  }

  /** A stratum's law for every covariate: the generator's, with the changes that the stratum lists. */
  private changedCovariates(path: Path, changes: NonNullable<DeclaredMembers["covariates"]>): Marginal[] {
    const names = this.covariates.map(({ name }) => name);
    const marginals: Marginal[] = this.covariates.map(({ name, ...marginal }) => marginal);
    const changed = new Set<number>();
    for (const [position, { name, distribution, ...numbers }] of changes.entries()) {
      const here = [...path, position];
      if (name === undefined && changes.length !== names.length)
        this.fail(here, `give this covariate's "name", or list all ${names.length} of the generator's in order.`);
      const l = name === undefined ? position : names.indexOf(name);
      if (l < 0) this.fail(here, `"${this.name}" has no covariate "${name}". ${suggest(String(name), names)}`);
      if (changed.has(l)) this.fail(here, `the covariate "${names[l]}" is listed twice.`);
      changed.add(l);

      const common = marginals[l];
      if (distribution !== undefined && distribution !== common.distribution)
        this.fail(here, `"${names[l]}" is ${common.distribution} in every stratum. Only its parameters may differ.`);
      const stray = Object.keys(numbers).find((key) => !(key in common));
      if (stray)
        this.fail([...here, stray], `"${stray}" does not go with "${names[l]}", which is ${common.distribution}.`);
      marginals[l] = this.marginal(here, Object.assign({}, common, numbers));
    }
    return marginals;
  }

  /** The correlation matrix of the normal covariates, from any of its three forms. */
  private correlation(path: Path, given: DeclaredMembers["correlation"]): number[][] | undefined {
    if (given === undefined) return undefined;
    const size = this.covariates.filter(({ distribution }) => distribution === "normal").length;
    if (size < 2)
      this.fail(path, `"correlation" needs at least two normal covariates, and "${this.name}" has ${size}.`);

    let matrix: number[][];
    if (Array.isArray(given)) {
      if (given.length !== size || given.some((row) => row.length !== size))
        this.fail(path, `"correlation" needs ${size} rows of ${size} values, one for each normal covariate.`);
      matrix = given.map((row, k) => row.map((value, l) => this.number([...path, k, l], value)));
      if (matrix.some((row, k) => row[k] !== 1 || row.some((value, l) => value !== matrix[l][k])))
        this.fail(path, '"correlation" must be symmetric, with 1 on its diagonal.');
    } else {
      // Either form gives a correlation that depends only on how far apart two covariates are in the list.
      const decays = typeof given === "object";
      const value = decays ? this.number([...path, "autoregressive"], given.autoregressive) : this.number(path, given);
      const byDistance = [1];
      while (byDistance.length < size) byDistance.push(decays ? value * byDistance[byDistance.length - 1] : value);
      matrix = byDistance.map((_, k) => byDistance.map((_, l) => byDistance[Math.abs(k - l)]));
    }
    if (!correlationFactor(matrix)) {
      const firstRow = `Its first row is ${matrix[0].slice(0, 5).join(", ")}${size > 5 ? ", …" : ""}`;
      this.fail(path, `no covariates can have this "correlation": the matrix is not positive definite. ${firstRow}.`);
    }
    return matrix;
  }

  private members(path: Path, given: DeclaredMembers, share: number): Members {
    const members: Members = { share };
    const own = (["covariates", "correlation"] as const).find((key) => given[key] !== undefined);
    if (own && this.hasMembershipModel) {
      const reason = `with "membership", the covariates decide the stratum, which cannot have its own "${own}".`;
      this.fail([...path, own], reason);
    }
    if (given.membership) {
      members.membership = {
        intercept: this.number([...path, "membership", "intercept"], given.membership.intercept),
        coefficients: this.coefficients([...path, "membership", "coefficients"], given.membership.coefficients),
      };
    }
    if (given.covariates) members.covariates = this.changedCovariates([...path, "covariates"], given.covariates);
    const matrix = this.correlation([...path, "correlation"], given.correlation);
    if (matrix) members.correlation = matrix;
    return members;
  }

  /** A stratum's `share`, or the `fraction` of the cured one, if it is given. */
  private size(path: Path, key: "share" | "fraction", given: DeclaredNumber | undefined): number | undefined {
    if (given === undefined) return undefined;
    if (this.hasMembershipModel)
      this.fail([...path, key], `with "membership", the intercepts set the strata's sizes. Leave "${key}" out.`);
    return this.number([...path, key], given);
  }

  private stratum(path: Path, given: DeclaredGenerator["strata"][number]): TrueStratum {
    return {
      ...this.members(path, given, this.size(path, "share", given.share) ?? 1),
      kernel: given.kernel ?? this.declared.kernel,
      mu: this.number([...path, "mu"], given.mu),
      zeta: this.number([...path, "zeta"], given.zeta),
      theta: this.coefficients([...path, "theta"], given.theta),
    };
  }

  /** The cured stratum, with its fraction as a share relative to the others'. A fraction of 0 gives none. */
  private cured(strata: TrueStratum[]): Members | undefined {
    const given = this.declared.cured;
    const path = ["cured"];
    if (!given) return undefined;
    const fraction = this.size(path, "fraction", given.fraction);
    if (this.hasMembershipModel) return this.members(path, given, 1);

    if (fraction === undefined) this.fail(path, '"cured" needs a "fraction" or a "membership".');
    const others = sum(strata.map(({ share }) => share));
    const members = this.members(path, given, (others * fraction) / (1 - fraction));
    return fraction > 0 ? members : undefined;
  }
}

/** A generator with every default and parameter filled in. A mistake is an InputError that names its line. */
export function resolveGenerator(
  source: YamlFile,
  name: string,
  declared: DeclaredGenerator,
  values: ParameterValues = {},
): Generator {
  return new Resolver(source, name, declared, values).generator();
}
