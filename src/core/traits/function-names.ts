/** The elementary functions of one operand. */
export const UNARY_FUNCTIONS = [
  "sqrt",
  "cbrt",
  "exp",
  "exp2",
  "log",
  "log2",
  "log10",
  "sin",
  "cos",
  "tan",
  "asin",
  "acos",
  "atan",
  "sinh",
  "cosh",
  "tanh",
  "toRadians",
  "toDegrees",
  "expm1",
  "log1p",
  "asinh",
  "acosh",
  "atanh",
  "sinPi",
  "cosPi",
] as const;

/** Those of two. */
export const BINARY_FUNCTIONS = ["hypot", "pow", "atan2"] as const;

/** The name of an elementary function. */
export type FunctionName = (typeof UNARY_FUNCTIONS)[number] | (typeof BINARY_FUNCTIONS)[number];
