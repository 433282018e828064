/** Says whether something is a value of one backend. */
export type Test = (value: unknown) => boolean;

/** A backend as the checks of arguments see it. A slow `is` carries a `quick` stand-in, which passes whatever may be a value. */
export interface Checkable {
  readonly zero?: unknown;
  readonly is?: Test & { readonly quick?: Test };
}

/** The test of a backend that has none. */
export const anything: Test = () => true;

/** The test that algorithms put each input to. */
export function testOf(N: Checkable): Test {
  return N.is?.quick ?? N.is ?? anything;
}
