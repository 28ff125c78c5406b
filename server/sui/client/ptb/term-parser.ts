import { type Address, parseAddress, shortAddress } from '../../../../src/types/address.js';
import { isIdentifier } from '../../../../src/types/type-tag.js';
import type { IntegerKind } from '../../../../src/vm/index.js';
import { PtbError, type Span, spanning } from './diagnostics.js';
import type { Member, Name, Type, Value } from './syntax.js';
import { describeToken, isLast, type Token } from './tokens.js';

export const INTEGER_KINDS: readonly IntegerKind[] = ['u8', 'u16', 'u32', 'u64', 'u128', 'u256'];
/** Far beyond what a transaction can hold, and short of the stack's end. */
const MAX_NESTING = 200;

export function fitsIn(kind: IntegerKind, value: bigint): boolean {
  return value >> BigInt(kind.slice(1)) === 0n;
}

function numberOf(token: Token): bigint {
  const digits = token.text.replaceAll('_', '');
  if (digits === '0x' || !fitsIn('u256', BigInt(digits)))
    throw new PtbError(token, 'Invalid integer literal');
  return BigInt(digits);
}

/** Reads values, types and names. */
export class TermParser {
  #index = 0;
  #depth = 0;

  constructor(private readonly tokens: readonly Token[]) {}

  get next(): Token {
    return this.tokens[this.#index] as Token;
  }

  get isAtCommandEnd(): boolean {
    return this.next.kind === 'command' || isLast(this.next);
  }

  take(): Token {
    const token = this.next;
    if (!isLast(token)) this.#index++;
    return token;
  }

  /** From `start` to the last token taken. */
  since(start: Span): Span {
    return spanning(start, this.tokens[this.#index - 1] ?? start);
  }

  sees(text: string): boolean {
    return this.next.text === text && (this.next.kind === 'symbol' || this.next.kind === 'identifier');
  }

  accept(text: string): boolean {
    return this.sees(text) && Boolean(this.take());
  }

  unexpected(help: string): PtbError {
    return new PtbError(this.next, `Unexpected ${describeToken(this.next)}`, help);
  }

  #missing(wanted: string): PtbError {
    return new PtbError(this.next, `Expected ${wanted} but found ${describeToken(this.next)}`);
  }

  expect(symbol: string): void {
    if (!this.accept(symbol)) throw this.#missing(`'${symbol}'`);
  }

  identifier(): Name {
    if (this.next.kind !== 'identifier') throw this.#missing('an identifier');
    return this.take();
  }

  path(): Name {
    if (this.next.kind !== 'path') throw this.unexpected("Expected a package's folder, as a word of its own");
    return this.take();
  }

  #nested<Term>(read: () => Term): Term {
    if (this.#depth >= MAX_NESTING) throw new PtbError(this.next, 'This is nested too deeply');
    this.#depth++;
    try {
      return read();
    } finally {
      this.#depth--;
    }
  }

  /** A comma may follow the last item. */
  array(): Value[] {
    this.expect('[');
    const items: Value[] = [];
    while (!this.accept(']')) {
      if (isLast(this.next)) throw this.unexpected('Expected an array here');
      items.push(this.value());
      if (!this.sees(']') && !this.accept(',')) throw this.unexpected("Expected ']' or ','");
    }
    return items;
  }

  value(): Value {
    const start = this.next;
    const value = this.#nested(() => this.#bareValue());
    return { ...value, ...this.since(start) };
  }

  amount(): Value & { kind: 'number' } {
    const value = this.value();
    if (value.kind !== 'number' || (value.suffix ?? 'u64') !== 'u64')
      throw new PtbError(value, 'Expected a u64 value');
    if (!fitsIn('u64', value.value)) throw new PtbError(value, 'Value does not fit within a u64');
    return value;
  }

  #bareValue(): Value {
    const token = this.next;
    const at: Span = spanning(token, token);
    if (token.kind === 'string') return { ...at, kind: 'string', value: this.take().text };
    if (token.kind === 'number') {
      const value = numberOf(this.take());
      const suffix = INTEGER_KINDS.find((kind) => this.accept(kind));
      if (suffix && !fitsIn(suffix, value))
        throw new PtbError(this.since(token), 'number too large to fit in target type');
      return { ...at, kind: 'number', value, suffix };
    }
    if (this.sees('@')) return { ...at, kind: 'address', value: this.addressLiteral() };
    if (token.kind !== 'identifier') throw this.unexpected('Expected an argument here');
    const { text } = this.take();
    if (text === 'true' || text === 'false') return { ...at, kind: 'bool', value: text === 'true' };
    if (text === 'gas') return { ...at, kind: 'gas' };
    if (text === 'vector') return { ...at, kind: 'vector', items: this.array() };
    if (text === 'none') return { ...at, kind: 'option', items: [] };
    if (text === 'some') {
      this.expect('(');
      const item = this.value();
      this.expect(')');
      return { ...at, kind: 'option', items: [item] };
    }
    if (text === 'withdrawal' && (this.sees('(') || this.sees('<'))) {
      const type = this.sees('<') ? this.bracketedType() : undefined;
      this.expect('(');
      const amount = this.amount().value;
      this.expect(')');
      return { ...at, kind: 'withdrawal', amount, type };
    }
    const fields: string[] = [];
    while (this.accept('.')) {
      if (isLast(this.next)) throw new PtbError(this.next, "Expected a field name after '.'");
      fields.push(this.take().text);
    }
    return { ...at, kind: 'variable', name: text, fields };
  }

  #address(): Name {
    const token = this.next;
    if (!this.sees('@') && token.kind !== 'identifier' && token.kind !== 'number')
      throw this.unexpected('An address is a variable or a number, such as 0xc0ffee');
    this.take();
    if (token.text === '@' || this.sees('.')) {
      throw new PtbError(
        token,
        'Names of the Move Registry are not supported by sui-mock-node',
        "Write the package's ID, with no @ before it",
      );
    }
    if (token.kind === 'identifier') return token;
    return { ...token, text: shortAddress(parseAddress(numberOf(token).toString(16)) as Address) };
  }

  addressLiteral(): Address {
    const start = this.next;
    if (!this.accept('@'))
      throw new PtbError(start, 'Expected an address', "An address or an object's ID has '@' in front");
    const { text } = this.#address();
    if (text.startsWith('0x')) return parseAddress(text) as Address;
    throw new PtbError(this.since(start), `Expected a numerical address but got a named address '${text}'`);
  }

  #pathPart(role: string): Name {
    this.expect('::');
    const name = this.identifier();
    if (!isIdentifier(name.text))
      throw new PtbError(name, `Invalid ${role} name ${JSON.stringify(name.text)}`);
    return name;
  }

  member(): Member {
    const path = {
      address: this.#address(),
      module: this.#pathPart('module'),
      name: this.#pathPart('function'),
    };
    const typeArguments: Type[] = [];
    if (this.accept('<')) {
      do typeArguments.push(this.type());
      while (this.accept(','));
      if (!this.accept('>')) throw this.unexpected("Expected ',' or '>'");
    }
    return { ...path, typeArguments };
  }

  bracketedType(): Type {
    this.expect('<');
    const type = this.type();
    this.expect('>');
    return type;
  }

  type(): Type {
    return this.#nested((): Type => {
      const kind = ([...INTEGER_KINDS, 'bool', 'address'] as const).find((name) => this.accept(name));
      if (kind) return { kind };
      if (this.accept('vector')) return { kind: 'vector', element: this.bracketedType() };
      if (!this.sees('@') && this.next.kind !== 'identifier' && this.next.kind !== 'number')
        throw this.unexpected('Expected a type here');
      return { kind: 'struct', ...this.member() };
    });
  }
}
