import { checkMember } from "../core/errors/checks.js";
import { NumericError } from "../core/errors/numeric-error.js";
import type { RadixTextual, Textual } from "../core/traits/core.js";
import type { ParseOptions, RadixOptions } from "../core/traits/options.js";

/** A Standard Schema (version 1) validator from text to a value. */
export interface TextSchema<T> {
  readonly "~standard": {
    readonly version: 1;
    readonly vendor: "numeric-traits";
    readonly validate: (
      input: unknown,
    ) =>
      | { readonly value: T; readonly issues?: undefined }
      | { readonly issues: readonly { readonly message: string }[] };
    readonly types?: { readonly input: string; readonly output: T } | undefined;
  };
}

/** What `schema` gives. */
export interface Schema<T> extends TextSchema<T> {
  /** The same for zod, which takes no other library's schema: `z.string().transform(schema(N).transform)`. */
  readonly transform: (text: string, context: { readonly addIssue: (message: string) => void }) => T;
}

/** A validator for forms, configuration and JSON. It takes only text, since a JSON number has already been rounded. */
export function schema<T>(N: Textual<T>, options?: ParseOptions): Schema<T>;
/** The same for whole numbers in another radix. */
export function schema<T>(N: Textual<T> & RadixTextual<T>, options: ParseOptions & RadixOptions): Schema<T>;
export function schema<T>(N: Textual<T>, options?: ParseOptions): Schema<T> {
  checkMember("schema", N, "parse");
  // Wrong options are the programmer's mistake: throw now, rather than blame each input later.
  N.tryParse("0", options);
  const validate: TextSchema<T>["~standard"]["validate"] = (input) => {
    try {
      return { value: N.parse(input as string, options) };
    } catch (error) {
      if (error instanceof NumericError) return { issues: [{ message: error.message }] };
      throw error;
    }
  };
  const transform: Schema<T>["transform"] = (text, context) => {
    const result = validate(text);
    if (!result.issues) return result.value;
    // With an issue, zod drops the result.
    return context.addIssue(result.issues[0].message) as never;
  };
  return Object.freeze({ transform, "~standard": Object.freeze({ version: 1, vendor: "numeric-traits", validate }) });
}
