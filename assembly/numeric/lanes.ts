// Four single-precision numbers at a time. Loads and stores also take integers, as many as fill a vector, and the
// checked build asserts that all lie in the array.

/** Those at `index` + `ahead`. A constant `ahead` takes no further instruction. */
export function loadLanes<T>(array: StaticArray<T>, index: i32, ahead: i32 = 0): v128 {
  // Without the `if`, the plain build would still evaluate the condition.
  if (!ASC_NO_ASSERT) assert(index >= 0 && index + ahead + 16 / i32(sizeof<T>()) <= array.length);
  return v128.load(changetype<usize>(array) + (usize(index) << alignof<T>()) + (usize(ahead) << alignof<T>()));
}

export function storeLanes<T>(array: StaticArray<T>, index: i32, lanes: v128): void {
  if (!ASC_NO_ASSERT) assert(index >= 0 && index + 16 / i32(sizeof<T>()) <= array.length);
  v128.store(changetype<usize>(array) + (usize(index) << alignof<T>()), lanes);
}

export function splat(value: f64): v128 {
  return f32x4.splat(f32(value));
}

/** total + a × b, rounded twice, so that every processor gives the same bits. */
export function addProduct(total: v128, a: v128, b: v128): v128 {
  return f32x4.add(total, f32x4.mul(a, b));
}

export function sumLanes(lanes: v128): f64 {
  const low = f64(f32x4.extract_lane(lanes, 0)) + f64(f32x4.extract_lane(lanes, 1));
  return low + f64(f32x4.extract_lane(lanes, 2)) + f64(f32x4.extract_lane(lanes, 3));
}

/** The logs of positive numbers, to about seven digits. */
export function logLanes(lanes: v128): v128 {
  // Split each into a power of 2 and a factor between √½ and √2, whose log is 2 artanh(s).
  const exponents = i32x4.shr_s(i32x4.sub(lanes, splat(Math.SQRT1_2)), 23);
  const factors = i32x4.sub(lanes, i32x4.shl(exponents, 23));
  const s = f32x4.div(f32x4.sub(factors, splat(1)), f32x4.add(factors, splat(1)));
  const square = f32x4.mul(s, s);
  const series = addProduct(
    splat(2),
    square,
    addProduct(splat(2 / 3), square, addProduct(splat(2 / 5), square, splat(2 / 7))),
  );
  return addProduct(f32x4.mul(s, series), f32x4.convert_i32x4_s(exponents), splat(Math.LN2));
}

/** Σ a[i] × b[start + i] over `count` entries, a multiple of 16. */
export function dotProduct(a: StaticArray<f32>, b: StaticArray<f32>, start: i32, count: i32): f64 {
  let total = splat(0);
  for (let i = 0, at = start; i < count; i += 16, at += 16) {
    const low = addProduct(f32x4.mul(loadLanes(a, i), loadLanes(b, at)), loadLanes(a, i, 4), loadLanes(b, at, 4));
    const high = addProduct(
      f32x4.mul(loadLanes(a, i, 8), loadLanes(b, at, 8)),
      loadLanes(a, i, 12),
      loadLanes(b, at, 12),
    );
    total = f32x4.add(total, f32x4.add(low, high));
  }
  return sumLanes(total);
}

/** (a, a + b, a + b + c, a + b + c + d). */
export function runningSums(lanes: v128): v128 {
  const pairs = f32x4.add(lanes, i64x2.shl(lanes, 32));
  return f32x4.add(pairs, f32x4.shuffle(pairs, splat(0), 4, 4, 1, 1));
}

/** The last lane, in all four. */
export function lastLane(lanes: v128): v128 {
  return f32x4.shuffle(lanes, lanes, 3, 3, 3, 3);
}

/** One entry of an array, in all four lanes. */
export function loadSplat(array: StaticArray<f32>, index: i32): v128 {
  if (!ASC_NO_ASSERT) assert(index >= 0 && index < array.length);
  return v128.load32_splat(changetype<usize>(array) + (usize(index) << 2));
}

const DETOUR = memory.data(16, 16);

/** The same lanes, by way of memory. V8 then keeps them in a register, where it would compute them again in each turn of a loop. */
export function held(lanes: v128): v128 {
  v128.store(DETOUR, lanes);
  return v128.load(DETOUR);
}
