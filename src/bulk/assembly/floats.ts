// AssemblyScript. Lanes run across results, so each result sees its operations in the scalar order.

function accumulate<T>(totals: usize, rows: usize, stride: isize, factors: usize, count: usize, length: usize): void {
  const size = sizeof<T>();
  for (let k: usize = 0; k < count; k++) {
    const factor = v128.splat<T>(load<T>((factors + k) * size));
    let from = (rows + k * stride) * size;
    for (let to = totals * size, end = to + length * size; to < end; to += 16, from += 16) {
      v128.store(to, v128.add<T>(v128.load(to), v128.mul<T>(v128.load(from), factor)));
    }
  }
}

/** `Kernels.accumulate` for floats of `size` bytes. */
export function run(
  size: i32,
  totals: usize,
  rows: usize,
  stride: isize,
  factors: usize,
  count: usize,
  length: usize,
): void {
  if (size === 8) accumulate<f64>(totals, rows, stride, factors, count, length);
  else accumulate<f32>(totals, rows, stride, factors, count, length);
}
