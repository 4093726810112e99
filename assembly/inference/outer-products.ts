// A sum of outer products gg′. It takes four vectors at a time, so that it goes through its matrix a quarter as often.
import { plusProduct } from "../numeric/pairs";

const BATCH = 4;

@final
export class OuterProducts {
  /** Row-major. It has the lower triangle, and some entries just above the diagonal. */
  readonly matrix: StaticArray<f64>;
  private readonly vectors: StaticArray<StaticArray<f64>> = new StaticArray<StaticArray<f64>>(BATCH);
  private waiting: i32 = 0;

  /** `size` is even. */
  constructor(private readonly size: i32) {
    this.matrix = new StaticArray<f64>(size * size);
    for (let k = 0; k < BATCH; k++) this.vectors[k] = new StaticArray<f64>(size);
  }

  /** Zeros, for the caller to write the next vector into. */
  get next(): StaticArray<f64> {
    return this.vectors[this.waiting];
  }

  /** Takes up that vector. */
  add(): void {
    if (++this.waiting === BATCH) this.flush();
  }

  /** Brings the matrix up to date. */
  flush(): void {
    const vectors = this.vectors;
    const a = changetype<usize>(vectors[0]);
    const b = changetype<usize>(vectors[1]);
    const c = changetype<usize>(vectors[2]);
    const d = changetype<usize>(vectors[3]);
    for (let i = 0; i < this.size; i++) {
      const row = changetype<usize>(this.matrix) + (usize(i * this.size) << 3);
      const diagonal = usize(i) << 3;
      const ofA = v128.load64_splat(a + diagonal);
      const ofB = v128.load64_splat(b + diagonal);
      const ofC = v128.load64_splat(c + diagonal);
      const ofD = v128.load64_splat(d + diagonal);
      for (let at: usize = 0; at <= diagonal; at += 16) {
        let entry = plusProduct(v128.load(row + at), v128.load(a + at), ofA);
        entry = plusProduct(entry, v128.load(b + at), ofB);
        entry = plusProduct(entry, v128.load(c + at), ofC);
        v128.store(row + at, plusProduct(entry, v128.load(d + at), ofD));
      }
    }
    for (let k = 0; k < BATCH; k++) vectors[k].fill(0);
    this.waiting = 0;
  }
}
