// The Q16.16 loops in C, as the limit of what the hardware can do. It prints nanoseconds per element.
#include <stdint.h>
#include <stdio.h>
#include <time.h>

#define SIDE 256
#define SIZE (SIDE * SIDE)

int32_t a[SIZE], b[SIZE], out[SIZE];

static inline uint32_t mul(int32_t x, int32_t y) { return (uint32_t)(((int64_t)x * y) >> 16); }

__attribute__((noinline)) void mul_each(void) {
  for (int i = 0; i < SIZE; i++) out[i] = mul(a[i], b[i]);
}

__attribute__((noinline)) void sum_all(void) {
  uint32_t total = 0;
  for (int i = 0; i < SIZE; i++) total += a[i];
  out[0] = total;
}

__attribute__((noinline)) void mat_mul(void) {
  for (int row = 0; row < SIZE; row += SIDE) {
    for (int column = 0; column < SIDE; column++) out[row + column] = 0;
    for (int k = 0; k < SIDE; k++)
      for (int column = 0; column < SIDE; column++) out[row + column] += mul(a[row + k], b[k * SIDE + column]);
  }
}

static double best_time(void (*work)(void), int repeats, double elements) {
  double best = 1e18;
  for (int round = 0; round < 15; round++) {
    struct timespec start, end;
    clock_gettime(CLOCK_MONOTONIC, &start);
    for (int i = 0; i < repeats; i++) {
      work();
      __asm__ volatile("" ::: "memory");
    }
    clock_gettime(CLOCK_MONOTONIC, &end);
    double time = (end.tv_sec - start.tv_sec) * 1e9 + (end.tv_nsec - start.tv_nsec);
    if (time < best) best = time;
  }
  return best / repeats / elements;
}

int main(void) {
  for (uint32_t i = 0, state = 1; i < SIZE; i++) {
    a[i] = state = state * 1664525 + 1013904223;
    b[i] = state = state * 1664525 + 1013904223;
  }
  printf("%f %f %f\n", best_time(mul_each, 200, SIZE), best_time(sum_all, 200, SIZE), best_time(mat_mul, 1, 1.0 * SIZE * SIDE));
}
