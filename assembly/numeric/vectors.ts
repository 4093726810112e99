// Sums over stretches of arrays of doubles, two at a time. Every stretch has an even length.
import { plusProduct } from "./pairs";

function addressOf(array: StaticArray<f64>, start: i32, count: i32): usize {
  if (!ASC_NO_ASSERT) assert(start >= 0 && count % 2 === 0 && start + count <= array.length);
  return changetype<usize>(array) + (usize(start) << 3);
}

/** Adds a multiple of so many values, rounded up to an even number, to those at another address. */
function addMultiple(to: usize, values: usize, factor: f64, count: i32): void {
  const factors = f64x2.splat(factor);
  const bytes = usize(count) << 3;
  for (let at: usize = 0; at < bytes; at += 16)
    v128.store(to + at, plusProduct(v128.load(to + at), v128.load(values + at), factors));
}

/** A linear predictor over the first `width` columns of a matrix. */
@final
export class Predictor {
  constructor(
    /** Row-major, `stride` values a row. */
    private readonly matrix: StaticArray<f64>,
    private readonly stride: i32,
    private readonly width: i32,
    /** The place of its first coefficient among the parameters. */
    private readonly start: i32,
  ) {}

  valueIn(row: i32, parameters: StaticArray<f64>): f64 {
    const values = addressOf(this.matrix, row * this.stride, this.width);
    const coefficients = addressOf(parameters, this.start, this.width);
    const bytes = usize(this.width) << 3;
    let total = f64x2.splat(0);
    for (let at: usize = 0; at < bytes; at += 16)
      total = plusProduct(total, v128.load(values + at), v128.load(coefficients + at));
    return f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1);
  }
}

/** Adds vv′ to a row-major matrix: to its lower triangle, and to some entries just above the diagonal. */
export function addOuterProduct(matrix: StaticArray<f64>, v: StaticArray<f64>): void {
  const size = v.length;
  const values = addressOf(v, 0, size);
  for (let i = 0; i < size; i++) addMultiple(addressOf(matrix, i * size, size), values, v[i], i + 1);
}
