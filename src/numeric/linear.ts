/** Solves rows `from` up to `to` of Lx = b in place, where x starts as b and is zero before `from`. L has `size` columns. */
function substitute(lower: Float64Array, size: number, x: Float64Array, from: number, to: number): void {
  for (let first = from; first < to; first += 4) {
    // Four rows take off what is already known side by side, which is quicker than one after the other.
    const isWhole = first + 4 <= to;
    if (isWhole) {
      let [a, b, c, d] = [x[first], x[first + 1], x[first + 2], x[first + 3]];
      for (let k = from, at = first * size + from; k < first; k++, at++) {
        const known = x[k];
        a -= lower[at] * known;
        b -= lower[at + size] * known;
        c -= lower[at + 2 * size] * known;
        d -= lower[at + 3 * size] * known;
      }
      x[first] = a;
      x[first + 1] = b;
      x[first + 2] = c;
      x[first + 3] = d;
    }
    for (let i = first; i < Math.min(first + 4, to); i++) {
      let rest = x[i];
      for (let k = isWhole ? first : from; k < i; k++) rest -= lower[i * size + k] * x[k];
      x[i] = rest / lower[i * size + i];
    }
  }
}

/**
 * The lower triangular L with LL′ = `matrix`, or undefined if the matrix is not positive definite. Both are row-major,
 * and only the lower triangle is read.
 */
export function cholesky(matrix: Float64Array, size: number): Float64Array | undefined {
  const lower = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    const row = lower.subarray(i * size, i * size + i + 1);
    row.set(matrix.subarray(i * size, i * size + i + 1));
    substitute(lower, size, row, 0, i);
    let rest = row[i];
    for (let k = 0; k < i; k++) rest -= row[k] * row[k];
    if (!(rest > 0 && rest < Infinity)) return undefined;
    row[i] = Math.sqrt(rest);
  }
  return lower;
}

/** The x with Lx = b, for a row-major lower triangular L. */
export function solveLower(lower: Float64Array, b: ArrayLike<number>): Float64Array {
  const x = new Float64Array(b);
  substitute(lower, x.length, x, 0, x.length);
  return x;
}

/** Each factor's transpose, whose rows are far quicker to read than the factor's columns. A factor is never changed. */
const transposes = new WeakMap<Float64Array, Float64Array>();

/** The x with L′x = b, for a row-major lower triangular L. */
export function solveLowerTransposed(lower: Float64Array, b: ArrayLike<number>): Float64Array {
  const x = new Float64Array(b);
  const size = x.length;
  const upper = transposes.get(lower) ?? lower.map((_, at) => lower[(at % size) * size + Math.floor(at / size)]);
  transposes.set(lower, upper);
  for (let i = size - 1; i >= 0; i--) {
    let rest = x[i];
    for (let k = i + 1; k < size; k++) rest -= upper[i * size + k] * x[k];
    x[i] = rest / upper[i * size + i];
  }
  return x;
}

/** The x with LL′x = b, given the Cholesky factor L. */
export function solveCholesky(lower: Float64Array, b: ArrayLike<number>): Float64Array {
  return solveLowerTransposed(lower, solveLower(lower, b));
}

/** Σ a[i] × b[i], over the length of a. */
export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** The diagonal of the inverse of LL′, given the Cholesky factor L. */
export function inverseDiagonal(lower: Float64Array, size: number): Float64Array {
  const column = new Float64Array(size);
  return column.map((_, j) => {
    // Column j of L's inverse, which is zero above the diagonal.
    column.fill(0)[j] = 1;
    substitute(lower, size, column, j, size);
    return dot(column, column);
  });
}
