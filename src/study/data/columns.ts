// What a user's generator gives that a Dataset cannot hold. It reaches methods and metrics as it was made.

/** One value for each row. A missing number is NaN, and any other missing value is null. */
export type Column = (number | string | boolean | null)[];

/** Columns by name, all of one length. */
export type Columns = Record<string, Column>;

export interface FactorLevels {
  levels: string[];
  ordered: boolean;
}

/** A factor is the plain array of its labels, so its levels are kept beside it. */
const factors = new WeakMap<readonly unknown[], FactorLevels>();

/** Marks these labels as a factor. */
export function factorOf<Labels extends Column>(labels: Labels, levels: FactorLevels): Labels {
  factors.set(labels, levels);
  return labels;
}

export const levelsOfFactor = (values: readonly unknown[]): FactorLevels | undefined => factors.get(values);

export interface FurtherColumns {
  /** The time from which each row was at risk, as it was given. The Dataset has its log, unless it is always 0. */
  entry?: number[];
  /** Where there are several causes: each row's, from 1, or 0 if it is censored. */
  causes?: number[];
  /** All the covariates, where the Dataset has only some: those that are numbers, with none missing. */
  covariates?: Columns;
  /** Any other columns. They may have another number of rows than the times do. */
  table?: Columns;
  /** The names of those that hold each row's status, and so become 0 where the study censors it. */
  statusNames?: string[];
}

function mapColumns(columns: Columns, change: (column: Column, name: string) => Column): Columns {
  return Object.fromEntries(Object.entries(columns).map(([name, column]) => [name, change(column, name)]));
}

/** How many rows some columns have, if there are any. */
export const lengthOf = (columns: Columns = {}): number | undefined => Object.values(columns)[0]?.length;

/** The given rows of every column. A factor keeps all its levels. */
export function subsetOfColumns(further: FurtherColumns, rows: number[]): FurtherColumns {
  const pick = <Values extends Column>(values: Values): Values => {
    const picked = rows.map((row) => values[row]) as Values;
    const levels = levelsOfFactor(values);
    return levels ? factorOf(picked, levels) : picked;
  };
  const { entry, causes, covariates, table } = further;
  return {
    ...further,
    entry: entry && pick(entry),
    causes: causes && pick(causes),
    covariates: covariates && mapColumns(covariates, pick),
    table: table && mapColumns(table, pick),
  };
}

/** The columns once only these rows' events are seen. The cause of an event that was not seen is not known. */
export function asCensored(further: FurtherColumns, event: Uint8Array): FurtherColumns {
  const { causes, table, statusNames = [] } = further;
  const hide = <Value>(values: Value[]): (Value | 0)[] => values.map((value, i) => (event[i] ? value : 0));
  return {
    ...further,
    causes: causes && hide(causes),
    table: table && mapColumns(table, (column, name) => (statusNames.includes(name) ? hide(column) : column)),
  };
}
