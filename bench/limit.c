// The fixed-point loops in C, as the limit of what the hardware can do. It prints nanoseconds per element.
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

int32_t from[4][SIZE], to[4][SIZE];

__attribute__((noinline)) void falling(void) {
  for (int i = 0; i < SIZE; i++) {
    int32_t across = mul(from[2][i], 64512), up = mul(from[3][i], 64512) - 10240;
    int32_t y = from[1][i] + mul(up, 1024);
    to[0][i] = from[0][i] + mul(across, 1024);
    to[1][i] = y < 0 ? -y : y;
    to[2][i] = across;
    to[3][i] = y < 0 ? -mul(up, 49152) : (uint32_t)up;
  }
}

#define SAMPLES 48000
#define TAPS 64

int16_t samples[SAMPLES], taps[TAPS], filtered[SAMPLES + TAPS - 1];

__attribute__((noinline)) void filter(void) {
  for (int i = 0; i < SAMPLES + TAPS - 1; i++) {
    int64_t sum = 0;
    for (int k = i < SAMPLES ? 0 : i - SAMPLES + 1, last = i < TAPS ? i : TAPS - 1; k <= last; k++)
      sum += samples[i - k] * taps[k];
    sum >>= 15;
    filtered[i] = sum > 32767 ? 32767 : sum < -32768 ? -32768 : sum;
  }
}

#define GRID 128
#define BODIES 512
#define BLOCK 4096
#define POINTS 16384

int32_t across[GRID * GRID], up[GRID * GRID], places[BODIES], masses[BODIES], block[BLOCK], points[POINTS], table[1025];

__attribute__((noinline)) void mandelbrot(void) {
  for (int i = 0; i < GRID * GRID; i++) {
    int32_t re = across[i], im = up[i], turns = 0;
    for (; turns < 100; turns++) {
      int32_t left = mul(re, re), right = mul(im, im);
      if (left + right > 4 << 16) break;
      im = 2 * mul(re, im) + up[i];
      re = left - right + across[i];
    }
    out[i] = turns << 16;
  }
}

__attribute__((noinline)) void biquad(void) {
  int32_t x1 = 0, x2 = 0, y1 = 0, y2 = 0;
  for (int i = 0; i < BLOCK; i++) {
    int32_t y = mul(block[i] + x2, 4420) + mul(x1, 8840) - mul(y2, 27053) - mul(y1, -74906);
    x2 = x1, x1 = block[i], y2 = y1, out[i] = y1 = y;
  }
}

__attribute__((noinline)) void springs(void) {
  for (int i = 0; i < BODIES; i++) {
    uint32_t sum = 0;
    for (int j = 0; j < BODIES; j++) sum += mul(masses[j], places[j] - places[i]);
    out[i] = sum;
  }
}

__attribute__((noinline)) void interpolate(void) {
  for (int i = 0; i < POINTS; i++) {
    int32_t low = table[points[i] >> 16];
    out[i] = low + mul(table[(points[i] >> 16) + 1] - low, points[i] & 65535);
  }
}

__attribute__((noinline)) void lorenz(void) {
  int32_t x = block[0], y = block[1], z = block[2];
  for (int step = 0; step < BLOCK; step++) {
    int32_t mx = x + ((y - x) * 10 >> 9), my = y + ((int32_t)(mul(x, 1835008 - z) - y) >> 9);
    int32_t mz = z + ((int32_t)(mul(x, y) - mul(z, 172032)) >> 9);
    x += (my - mx) * 10 >> 8;
    y += (int32_t)(mul(mx, 1835008 - mz) - my) >> 8;
    z += (int32_t)(mul(mx, my) - mul(mz, 172032)) >> 8;
  }
  out[0] = x ^ y ^ z;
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
    for (int k = 0; k < 4; k++) {
      state = state * 1664525 + 1013904223;
      from[k][i] = k < 2 ? (state >> 8) % (100 << 16) : (state >> 8) % (50 << 16) - (25 << 16);
    }
    samples[i % SAMPLES] = a[i] >> 16;
    taps[i % TAPS] = b[i] >> 21;
      across[i % (GRID * GRID)] = (3 * (i % GRID) << 16) / GRID - (2 << 16);
    up[i % (GRID * GRID)] = (3 * (i / GRID % GRID) << 16) / GRID - (3 << 15);
    places[i % BODIES] = from[2][i];
    masses[i % BODIES] = (uint32_t)a[i] >> 15;
    block[i % BLOCK] = table[i % 1025] = b[i] >> 15;
    points[i % POINTS] = ((uint32_t)a[i] >> 8) % (255 << 16);
  }
  printf("%f %f %f %f %f ", best_time(mul_each, 200, SIZE), best_time(sum_all, 200, SIZE),
         best_time(mat_mul, 1, 1.0 * SIZE * SIDE), best_time(falling, 50, SIZE), best_time(filter, 5, SAMPLES * TAPS));
  printf("%f %f %f %f %f\n", best_time(lorenz, 200, BLOCK), best_time(mandelbrot, 5, GRID * GRID),
         best_time(biquad, 200, BLOCK), best_time(springs, 10, BODIES * BODIES),
         best_time(interpolate, 200, POINTS));
}
