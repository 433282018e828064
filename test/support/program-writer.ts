// Writes random programs as text, from all that docs/compile.md allows, in any nesting.

/** A seeded stream of choices. */
export function chooser(seed) {
  let state = Math.imul(seed + 1, 0x9e37_79b1);
  const fraction = () => {
    state = (state + 0x6d2b_79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  const below = (count) => Math.floor(fraction() * count);
  const weighted = (options) => {
    let rest = fraction() * options.reduce((sum, [weight]) => sum + weight, 0);
    for (const [weight, make] of options) {
      rest -= weight;
      if (rest < 0) return make();
    }
  };
  return { fraction, below, weighted, oneOf: (...all) => all[below(all.length)] };
}

// A type is "M" or "Other" for a value of that backend, "array" for packed values of M, "index", "count" for a plain
// number, "flag", or { parts, isRecord }.
const isValue = (type) => type === "M" || type === "Other";
const keyOf = (type) => JSON.stringify(type);
const member = ({ isRecord }, at) => (isRecord ? `.k${at}` : `[${at}]`);
const literal = ({ isRecord }, parts) =>
  isRecord ? `({ ${parts.map((part, at) => `k${at}: ${part}`).join(", ")} })` : `[${parts.join(", ")}]`;

/** The paths of one function or callback multiply, so each has only this many branches. */
const BRANCHES = 3;

class Writer {
  helpers = [];
  names = 0;

  /** `has` says whether the program may use arrays, a second format and writes. */
  constructor({ fraction, below, weighted, oneOf }, has) {
    Object.assign(this, { fraction, below, weighted, oneOf, has });
  }

  type(depth = 1) {
    return this.weighted([
      [5, () => "M"],
      [+this.has.other, () => "Other"],
      [2 * this.has.arrays, () => "array"],
      [depth > 0 ? 2.5 : 0, () => this.nest(depth - 1)],
    ]);
  }

  nest(depth) {
    return { parts: Array.from({ length: 1 + this.below(3) }, () => this.type(depth)), isRecord: this.below(2) === 0 };
  }

  /** The scope of a function or a callback, with new variables of these types. */
  region(outer, types) {
    const names = types.map(() => `v${this.names++}`);
    const variables = [...outer.variables, ...types.map((type, at) => ({ type, text: names[at] }))];
    return [{ variables, region: { branches: BRANCHES } }, names.join(", "), names];
  }

  /** Everything of a type that the variables hold. */
  known({ variables }, wanted) {
    const within = ({ type, text }) => [
      ...(keyOf(type) === keyOf(wanted) ? [text] : []),
      ...(type.parts ?? []).flatMap((part, at) => within({ type: part, text: text + member(type, at) })),
    ];
    return variables.flatMap(within);
  }

  atom(scope, type) {
    const known = this.known(scope, type);
    // Later variables are likelier, so that loops use their states.
    if (known.length > 0 && (!isValue(type) || this.below(7) > 0))
      return known[known.length - 1 - Math.floor(this.fraction() ** 2 * known.length)];
    if (type.parts)
      return literal(
        type,
        type.parts.map((part) => this.atom(scope, part)),
      );
    return this.oneOf(`${type}.zero`, ...[1, 2, 0.5, 0.75, 3].map((value) => `${type}.createSaturating(${value})`));
  }

  condition(scope, size) {
    const N = this.has.other && this.below(5) === 0 ? "Other" : "M";
    const [a, b] = [this.of(scope, N, size), this.atom(scope, N)];
    const flags = this.known(scope, "flag");
    return this.weighted([
      [4, () => `${N}.compare(${a}, ${b}) ${this.oneOf("<", ">", "<=", ">=", "===", "!==")} 0`],
      [3, () => `${this.oneOf("", "!")}${N}.equals(${a}, ${b})`],
      [0.5, () => `sign(${N}, ${a}) > 0`],
      [0.3, () => `isInteger(${N}, ${a})`],
      [0.3 * this.has.other, () => `mixed(${N}, Other).compare(${a}, ${this.atom(scope, "Other")}) < 0`],
      [flags.length, () => flags[0]],
    ]);
  }

  times(scope) {
    const counts = [...this.known(scope, "count"), ...this.known(scope, "index")];
    const bounded = () => `M.toNumber(M.round(M.min(${this.atom(scope, "M")}, M.createSaturating(3)), "trunc"))`;
    return this.weighted([
      [4, () => `${this.below(4)}`],
      [counts.length > 0 ? 2 : 0, () => this.oneOf(...counts)],
      [1, bounded],
      [0.5 * this.has.arrays, () => `${this.atom(scope, "array")}.subarray(0, 3).length`],
    ]);
  }

  /** A compiled function of its own, which may be called again from elsewhere. */
  call(scope, type, size) {
    const known = this.helpers.filter((helper) => keyOf(helper.type) === keyOf(type) && helper.name);
    let helper = this.below(2) === 0 ? this.oneOf(...known) : undefined;
    if (!helper) {
      const takes = ["M", ...(this.has.arrays ? ["array"] : []), ...(this.below(2) ? [this.type()] : [])];
      const [inner, parameters] = this.region({ variables: [] }, takes);
      const body = this.of(inner, type, size - 1);
      helper = { type, takes, name: `g${this.names++}` };
      helper.text = `const ${helper.name} = compile(BACKENDS, (${this.has.other ? "{ M, Other }" : "M"}, ${parameters}) => ${body});`;
      this.helpers.push(helper);
    }
    return `${helper.name}(${helper.takes.map((each) => this.of(scope, each, this.below(2))).join(", ")})`;
  }

  /** The forms that give any type. */
  general(scope, type, size) {
    const [half, rest] = [size >> 1, size - 1];
    const callback = (types, body) => {
      const [inner, parameters] = this.region(scope, types);
      return `(${parameters}) => ${body(inner)}`;
    };
    const step = (...others) => callback([type, ...others], (inner) => this.of(inner, type, rest));
    const branch = (make) => () => {
      scope.region.branches--;
      return make();
    };
    const mayBranch = +(scope.region.branches > 0);
    const bound = () => {
      const own = this.type();
      const value = this.of(scope, own, half);
      const [{ variables }, name] = this.region(scope, [own]);
      variables.at(-1).localTo = scope.region;
      return `((${name}) => ${this.of({ ...scope, variables }, type, half)})(${value})`;
    };
    const part = () => {
      const nest = { parts: [this.type(0), type], isRecord: this.below(2) === 0 };
      return `${this.of(scope, nest, rest)}${member(nest, 1)}`;
    };
    const written = () => {
      // A callback that keeps a value in a record of the function around it is refused, as the manual says.
      const variables = scope.variables.filter(({ localTo = scope.region }) => localTo === scope.region);
      const target = this.oneOf(...this.known({ variables }, "M").filter((text) => /[.[]/.test(text)));
      const write = target ? `${target} = ${this.of(scope, "M", 1)}` : "0";
      return `(${write}, ${this.of(scope, type, rest)})`;
    };
    const until = () => `, until: ${callback([type], (inner) => this.condition(inner, 1))}`;
    const start = () => this.of(scope, type, this.below(2));
    return [
      [
        5 * mayBranch,
        branch(() => `(${this.condition(scope, 1)} ? ${this.of(scope, type, rest)} : ${this.of(scope, type, half)})`),
      ],
      [
        0.4 * mayBranch,
        branch(
          () =>
            `[${[0, 1, 2].map(() => this.of(scope, type, half >> 1)).join(", ")}][M.compare(${this.atom(scope, "M")}, ${this.atom(scope, "M")}) + 1]`,
        ),
      ],
      [0.15 * mayBranch, branch(() => `(${this.condition(scope, 0)} ? fail() : ${this.of(scope, type, rest)})`)],
      [2, () => `loop(${start()}, ${step("index")}, { times: ${this.times(scope)} })`],
      [1, () => `loop(${start()}, ${step("index")}, { times: ${this.times(scope)}${until()} })`],
      [1.5 * this.has.arrays, () => `${this.of(scope, "array", half >> 1)}.reduce(${step("M", "index")}, ${start()})`],
      [2, () => this.call(scope, type, size)],
      [1.5, bound],
      [type.parts ? 0 : 0.7, part],
      [+this.has.writes, written],
    ];
  }

  value(scope, N, size) {
    const operand = (share = size >> 1) => this.of(scope, N, share);
    const [small, arrays] = [() => operand(0), this.has.arrays && N === "M"];
    const [indices, list] = [this.known(scope, "index"), () => this.of(scope, "array", size >> 1)];
    const Rest = N === "M" ? "Other" : "M";
    const position = () =>
      this.oneOf(
        ...indices,
        ...indices,
        this.below(2),
        `M.toNumber(M.round(clamp(M, ${small()}, M.zero, M.createSaturating(1)), "trunc"))`,
      );
    const formulas = ["x * 0.98 + y", "x < y ? x : y / 2", "x == 0 ? y : x - y", "abs(x) > 0.3 ? max(x, y) : 0.25"];
    return [
      [
        7,
        () =>
          `${N}.${this.oneOf("add", "add", "sub", "mul", "min", "max")}(${operand(size - 1)}, ${operand(size >> 2)})`,
      ],
      [1, () => `${N}.${this.oneOf("neg", "abs", "round")}(${operand(size - 1)})`],
      [0.5, () => `${N}.${this.oneOf("div", "div", "rem")}(${operand()}, ${operand()})`],
      [0.2, () => `caught(() => ${N}.div(${small()}, ${small()}), ${small()})`],
      [0.4, () => `(${N}.${this.oneOf("sqrt", "sin", "atan")} ?? ${N}.neg)(${N}.abs(${operand()}))`],
      [0.4, () => `lerp(${N}, ${operand()}, ${small()}, ${small()})`],
      [0.3, () => `power(${N}, ${operand()}, 2)`],
      [0.6, () => `calc(${N}, "${this.oneOf(...formulas)}", { x: ${operand()}, y: ${small()} })`],
      [0.3, () => `${this.oneOf("sumAll", "maxAll", "sumExact")}(${N}, [${operand()}, ${small()}])`],
      [+this.has.other, () => `convert(${Rest}, ${N}, ${this.of(scope, Rest, size - 1)}, { overflow: "saturate" })`],
      [
        +this.has.other,
        () => `mixed(${N}, ${Rest}).${this.oneOf("add", "mul")}(${operand()}, ${this.of(scope, Rest, size >> 1)})`,
      ],
      [indices.length > 0 ? 0.7 : 0, () => `${N}.from(${this.oneOf(...indices)})`],
      [1.5 * arrays, () => `${list()}[${position()}]`],
      [1.2 * arrays, () => `${this.oneOf("sumAll", "sumAll", "sumAll", "maxAll", "sumExact", "median")}(M, ${list()})`],
      [0.4 * arrays, () => `dotProduct(M, ${list()}, ${this.atom(scope, "array")})`],
      [0.2 * arrays, () => `M.from(${list()}.length)`],
    ];
  }

  array(scope, size) {
    const list = (share = size >> 1) => this.of(scope, "array", share);
    const mapped = () => {
      const [inner, parameters] = this.region(scope, ["M", "index"]);
      return `${list(size >> 2)}.map((${parameters}) => ${this.of(inner, "M", size - 1)})`;
    };
    const filtered = () => {
      const state = this.type();
      const [inner, parameters] = this.region(scope, [state, "M", "index"]);
      const step = `(${parameters}) => ${this.of(inner, { parts: [state, "M"], isRecord: false }, size - 1)}`;
      return `mapWithState(${list(0)}, ${this.atom(scope, state)}, ${step})[1]`;
    };
    const fused = () => {
      const inner = new Writer(this, { arrays: false, other: false, writes: false });
      const [own, parameters] = inner.region({ variables: [] }, ["M", "M"]);
      const [name, body] = [`h${this.names++}`, inner.of(own, "M", size >> 1)];
      const helpers = inner.helpers.map(({ text }) => text).join(" ");
      this.helpers.push({
        text: `const ${name} = ((BACKENDS) => { ${helpers} return fuse(BACKENDS, (M, ${parameters}) => ${body}); })(FIRST);`,
      });
      return `${name}(${list()}, ${this.atom(scope, this.oneOf("M", "array"))})`;
    };
    const end = () => this.oneOf(0, 1, 2, -1, ...this.known(scope, "index"), ...this.known(scope, "count"));
    return [
      [7, mapped],
      [1.5, filtered],
      [2, () => `${list()}.subarray(${end()}${this.below(2) ? "" : `, ${end()}`})`],
      [1, () => `${this.oneOf("addEach", "mulEach")}(M, ${list()}, ${this.atom(scope, "array")})`],
      [0.5, () => `scaleEach(M, ${list()}, ${this.atom(scope, "M")})`],
      // Its result is longer than its input, so in nested loops an array would double with each round.
      [0.2, () => `convolve(M, ${list()}.subarray(0, 40), ${this.atom(scope, "array")}.subarray(0, 2))`],
      [0.6, fused],
    ];
  }

  /** An expression of a type. `size` bounds its length. */
  of(scope, type, size) {
    if (size <= 0) return this.atom(scope, type);
    const own = type.parts
      ? [
          [
            9,
            () =>
              literal(
                type,
                type.parts.map((part) => this.of(scope, part, Math.ceil(size / type.parts.length) - this.below(2))),
              ),
          ],
        ]
      : type === "array"
        ? this.array(scope, size)
        : this.value(scope, type, size);
    return this.weighted([...this.general(scope, type, size), ...own]);
  }

  /** What only the outermost function can return: results of changing shapes, and arrays that it can only hand on. */
  result(scope, size) {
    const any = (share = size) => this.of(scope, this.type(2), share);
    const made = () =>
      this.oneOf(
        `M.alloc(${this.atom(scope, "array")}.length)`,
        "M.alloc(2)",
        "TABLE",
        `cumulativeSum(M, ${this.atom(scope, "array")})`,
      );
    return this.weighted([
      [12, any],
      [2, () => `(${this.condition(scope, 1)} ? ${any(size - 1)} : ${this.oneOf(any(1), "undefined")})`],
      [1, () => ((twice) => `[${twice}, ${twice}]`)(any(size >> 1))],
      [1, () => `((twice) => [twice, twice])(${any()})`],
      [0.7 * this.has.arrays, () => `[${made()}, ${made()}, ${any(1)}]`],
      [0.7 * this.has.arrays, () => `((all) => [all.subarray(1), all])(${this.of(scope, "array", size)})`],
    ]);
  }
}

/**
 * A random program. Its `text` is the body of a function that has the library's exports in scope, and returns a generic
 * function of arguments of the types `takes`. With `isFused`, those and its results are values of one backend. Where `min`
 * and `max` fork a recording, as on dual numbers, programs are shorter.
 */
export function writeProgram(choose, { isFused, packs, forks }) {
  const has = {
    arrays: !isFused && packs && choose.below(4) > 0,
    other: !isFused && choose.below(3) === 0,
    writes: choose.below(12) === 0,
  };
  const writer = new Writer(choose, has);
  const size = 2 + choose.below(forks ? 2 : 4);
  const extras = () =>
    Array.from({ length: choose.below(3) }, () => choose.oneOf(writer.type(), writer.nest(0), "count", "flag"));
  const takes = isFused
    ? ["M", "M", "M"].slice(choose.below(3))
    : ["M", "M", ...(has.arrays ? ["array", "array"] : []), ...extras()];
  const [scope, parameters] = writer.region({ variables: [] }, takes);
  // A number that no operation reads makes the first calls run `f` too, so most programs read them all.
  const reading = ["M", "Other", "count"].flatMap((type) =>
    writer
      .known(scope, type)
      .map((text) =>
        type === "count" ? `loop(M.zero, M.neg, { times: ${text} })` : `${type}.sub(${text}, ${type}.zero)`,
      ),
  );
  const result = () =>
    choose.below(5) > 0 ? `[${reading.join(", ")}, ${writer.result(scope, size)}]` : writer.result(scope, size);
  const body = isFused ? writer.of(scope, choose.oneOf("M", { parts: ["M", "M"], isRecord: false }), size) : result();
  const helpers = writer.helpers.map(({ text }) => text);
  return {
    takes,
    hasOther: has.other,
    text: [...helpers, `return (${has.other ? "{ M, Other }" : "M"}, ${parameters}) => ${body};`].join("\n"),
  };
}
