import type { Random } from './harness.js';

const WIDTHS = [8, 16, 32, 64, 128, 256];

/** What generated functions use. `id` hides values from the compiler, which would fold them. */
export const PRELUDE = `
public struct Pair<A, B> has copy, drop { left: A, right: B }
public enum Shape<T> has copy, drop { Empty, One(T), Many { items: vector<T>, extra: Pair<T, bool> } }
fun id<T>(value: T): T { value }
fun flip<A, B>(pair: Pair<A, B>): Pair<B, A> { let Pair { left, right } = pair; Pair { left: right, right: left } }
fun choose<T>(first: bool, a: &mut T, b: &mut T): &mut T { if (first) a else b }
fun exchange<T: copy + drop>(a: &mut T, b: &mut T): (T, T) { let held = *a; *a = *b; *b = held; (*a, *b) }
fun first<T: copy>(shape: &Shape<T>, fallback: &T): T {
  match (shape) { Shape::Empty => *fallback, Shape::One(value) => *value, Shape::Many { items, .. } => items[0] }
}
fun put<T: drop>(shape: &mut Shape<T>, value: T) {
  match (shape) {
    Shape::Empty => *shape = Shape::One(value),
    Shape::One(held) => *held = value,
    Shape::Many { items, extra } => { items.push_back(value); extra.right = !extra.right },
  }
}
fun seventh<T: drop>(_: T, _: T, _: T, _: T, _: T, _: T, value: T, _: T): T { value }
`;

/** Writes function bodies over one integer type, with values near the edges of every width. */
export class ProgramGenerator {
  #bits = 64;

  constructor(private readonly random: Random) {}

  /** One operation on edge values, as the body of a function that gives `vector<u8>`. */
  operation() {
    const bits = this.random.pick(WIDTHS);
    const left = this.#edge(bits);
    const expression = this.#oneOf(
      () => `${left} ${this.random.pick(['+', '-', '*', '/', '%'])} ${this.#edge(bits)}`,
      () =>
        `${left} ${this.random.pick(['&', '|', '^', '<', '<=', '>', '>=', '==', '!='])} ${this.#edge(bits)}`,
      () =>
        `${left} ${this.random.pick(['<<', '>>'])} id(${this.random.pick([0, 1, bits / 2, bits - 1, Math.min(bits, 255), 255])}u8)`,
      () => `${left} as u${this.random.pick(WIDTHS)}`,
    );
    return `std::bcs::to_bytes(&(${expression}))`;
  }

  /** Statements over references, vectors, structs and enums, then the BCS of all their variables. */
  program() {
    this.#bits = this.random.pick(WIDTHS);
    const value = () => this.#small();
    return `
      let (mut a, mut b) = (${value()}, ${value()});
      let mut v = vector[${value()}, ${value()}, ${value()}];
      let mut nested = vector[v, vector[1, 2, 3]];
      let mut pair = Pair { left: a, right: v };
      let mut shape: Shape<u${this.#bits}> = Shape::Empty;
      let mut saved = shape;
      ${Array.from({ length: 10 }, () => this.#statement(2)).join('\n')}
      std::bcs::to_bytes(&Pair { left: vector[a, b], right: Pair { left: Pair { left: v, right: nested }, right: Pair { left: pair, right: vector[shape, saved] } } })`;
  }

  #oneOf(...choices: (() => string)[]) {
    return this.random.pick(choices)();
  }

  #edge(bits: number) {
    const power =
      1n <<
      BigInt(
        this.random.pick(
          [0, 1, 4, 7, 8, 15, 16, 31, 32, 53, 63, 64, 127, 128, 255, 256].filter((each) => each <= bits),
        ),
      );
    const value = BigInt.asUintN(bits, power + BigInt(this.random.below(3) - 1));
    return `id(${value}u${bits})`;
  }

  #small() {
    return `id(${1 + this.random.below(9)}u${this.#bits})`;
  }

  #index() {
    return `id(${this.random.pick([0, 0, 0, 0, 1, 1, 1, 1, 1, 2])})`;
  }

  #integer(depth: number): string {
    if (depth === 0)
      return this.#oneOf(
        () => this.#small(),
        () => 'a',
        () => 'b',
        () => 'pair.left',
      );
    const operand = () => this.#integer(depth - 1);
    return this.#oneOf(
      () => `(${operand()} ${this.random.pick(['+', '+', '*', '&', '|', '^', '|', '^'])} ${operand()})`,
      () => `((${operand()} | 8) ${this.random.pick(['-', '/', '%'])} ${this.#small()})`,
      () => `(${operand()} ${this.random.pick(['<<', '>>'])} id(${this.random.below(8)}u8))`,
      () => `((${operand()} as u${this.random.pick(WIDTHS)}) as u${this.#bits})`,
      () => `(${this.#edge(this.#bits)} & ${operand()})`,
      () => `v[${this.#index()}]`,
      () => `nested[id(1)][${this.#index()}]`,
      () => `(v.length() as u${this.#bits})`,
      () => `first(&shape, &b)`,
      () => `flip(pair).right`,
      () => `seventh(${Array.from({ length: 8 }, () => this.#integer(0))})`,
      () => `(if (${this.#condition(depth - 1)}) ${operand()} else ${operand()})`,
      () =>
        `(match (saved) { Shape::One(x) if (*x > 3) => x, Shape::Many { extra: Pair { left, .. }, .. } => left, _ => ${operand()} })`,
    );
  }

  #condition(depth: number): string {
    return this.#oneOf(
      () =>
        `(${this.#integer(depth)}) ${this.random.pick(['<', '<=', '>', '>=', '==', '!='])} (${this.#integer(depth)})`,
      () => this.random.pick(['shape == saved', '&v != &pair.right', 'nested[0] == v', '&mut a == &mut b']),
      () => `(!(a > b) ${this.random.pick(['&&', '||'])} id(${this.random.below(2) === 0}))`,
    );
  }

  #statement(depth: number): string {
    const assign = (use: string) => `{ let x = ${this.#integer(2)}; ${use}; };`;
    const simple = [
      () => assign(`${this.random.pick(['a', 'b', 'pair.left'])} = x`),
      () => assign(`*(&mut v[${this.#index()}]) = x`),
      () => assign(`*(&mut nested[id(1)][${this.#index()}]) = x`),
      () => assign(`${this.random.pick(['v', 'pair.right', 'nested[0]'])}.push_back(x)`),
      () => assign(`*choose(x > 4, &mut a, &mut pair.left) = x`),
      () => assign('put(&mut shape, x)'),
      () => assign('let r = &mut pair; let before = *r; r.left = x; r.right.push_back(before.left)'),
      () => assign('shape = Shape::Many { items: v, extra: Pair { left: x, right: true } }'),
      () => `b = ${this.random.pick(['v', 'pair.right', 'nested[0]'])}.pop_back();`,
      () => `v.swap(${this.#index()}, ${this.#index()});`,
      () => 'saved = shape;',
      () => 'nested.push_back(v);',
      () => '(_, v) = exchange(&mut pair.right, &mut nested[0]);',
      () => '(b, a) = exchange(&mut a, &mut pair.left);',
      () => '{ let copied = nested; nested[0].push_back(a); v = copied[0]; };',
    ];
    if (depth === 0) return this.#oneOf(...simple);
    const inner = () => this.#statement(depth - 1);
    return this.#oneOf(
      ...simple,
      () => `if (${this.#condition(1)}) { ${inner()} } else { ${inner()} };`,
      () =>
        `{ let mut i = 0u8; while (i < 3) { i = i + 1; if (${this.#condition(0)}) continue; ${inner()} if (a == 7) break; } };`,
      () => `if (a == ${this.#small()} && b < 5) abort id(${this.random.below(100)});`,
      () => `if (a == ${this.#small()} && b > 5) { id(pair.right).destroy_empty() };`,
    );
  }
}
