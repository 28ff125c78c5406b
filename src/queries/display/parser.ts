import type { Address } from '../../types/address.js';
import { type StructTag, structTag, type TypeTag } from '../../types/type-tag.js';
import type { IntegerKind } from '../../vm/index.js';
import { type Budget, DISPLAY_LIMITS, FieldError } from './limits.js';
import { Scanner } from './scanner.js';
import { type Datatype, stringValue, type Value } from './value.js';

export type Root =
  | { readonly kind: 'self' }
  | { readonly kind: 'constant'; readonly value: Value }
  | { readonly kind: 'vector'; readonly element: TypeTag | undefined; readonly elements: readonly Chain[] }
  | {
      readonly kind: 'datatype';
      readonly type: StructTag;
      readonly variant: Datatype['variant'];
      readonly fields: readonly (readonly [string, Chain])[];
    };

export type KeyedAccess = 'index' | 'dynamicField' | 'dynamicObject' | 'derivedObject';
export type Accessor =
  { readonly kind: 'field'; readonly name: string } | { readonly kind: KeyedAccess; readonly key: Chain };

export interface Chain {
  readonly root: Root;
  readonly accessors: readonly Accessor[];
}

export interface Transform {
  readonly name: 'str' | 'hex' | 'base64' | 'bcs' | 'json' | 'ts' | 'url';
  readonly modifiers: readonly string[];
}

export interface Expression {
  /** The first that has a value is shown. */
  readonly alternates: readonly Chain[];
  readonly transform: Transform | undefined;
}

export type Format = readonly (string | Expression)[];

const IDENTIFIER = /[a-zA-Z]\w*|_\w+/y;
const NUMBER = /0x[0-9a-fA-F_]+|\d[\d_]*/y;
const DECIMAL = /\d[\d_]*/y;
const INTEGER_KIND = /u(?:8|16|32|64|128|256)\b/y;
const QUOTED = /'(?:[^'\\]|\\.)*'/sy;

/** The symbol that opens each access by key, and how many objects it loads. */
const KEYED_ACCESSES: readonly (readonly [string, KeyedAccess, number])[] = [
  ['->', 'dynamicField', 1],
  ['=>', 'dynamicObject', 2],
  ['~>', 'derivedObject', 1],
];

function unquote(quoted: string): string {
  return quoted.slice(1, -1).replace(/\\(.)/gs, '$1');
}

function integer(text: string, bits: number, what: string): bigint {
  const digits = text.replaceAll('_', '');
  if (digits === '0x') throw new FieldError(`Invalid ${what}: cannot parse integer from empty string`);
  const value = BigInt(digits);
  if (value >> BigInt(bits) > 0n)
    throw new FieldError(`Invalid ${what}: number too large to fit in target type`);
  return value;
}

function addressOf(text: string): Address {
  return `0x${integer(text, 256, "'address'").toString(16).padStart(64, '0')}`;
}

/** The format strings of Display version 2. */
class Parser extends Scanner {
  #depth = 0;

  constructor(
    text: string,
    readonly budget: Budget,
  ) {
    super(text);
  }

  format(): Format {
    const strands: (string | Expression)[] = [];
    let text = '';
    while (!this.isDone) {
      const piece = this.take(/[^{}]+/y) ?? this.take(/\{\{|\}\}/y)?.[0];
      if (piece !== undefined) {
        text += piece;
        continue;
      }
      if (text) strands.push(this.#counted(text));
      text = '';
      if (!this.accept('{')) this.fail("one of '{', '{{', '}}', or text");
      strands.push(this.#expression());
    }
    return text ? [...strands, this.#counted(text)] : strands;
  }

  /** Sui counts each run of text, expression, chain, accessor, literal and type as one element. */
  #counted<Element>(element: Element): Element {
    this.budget.node();
    return element;
  }

  #expression(): Expression {
    const alternates = [this.chain()];
    while (this.accept('|')) alternates.push(this.chain());
    const transform = this.accept(':') ? this.#transform() : undefined;
    if (!this.accept('}')) this.fail(transform ? "'}'" : "one of ':', '|', or '}'");
    return this.#counted({ alternates, transform });
  }

  #transform(): Transform {
    const name = (this.token(/(?:str|hex|base64|bcs|json|ts|url)\b/y) ??
      this.fail("one of 'base64', 'bcs', 'hex', 'json', 'str', 'ts', or 'url'")) as Transform['name'];
    const modifier = (): string => this.token(/(?:url|nopad)\b/y) ?? this.fail("one of 'nopad', or 'url'");
    const hasModifiers = (name === 'base64' || name === 'bcs') && this.accept('(');
    return { name, modifiers: hasModifiers ? this.#nonEmptyList(')', modifier) : [] };
  }

  #nonEmptyList<Element>(close: string, read: () => Element): Element[] {
    const first = read();
    if (this.accept(',')) return [first, ...this.list(close, read)];
    this.expect(close);
    return [first];
  }

  #nested<Result>(read: () => Result): Result {
    if (++this.#depth > DISPLAY_LIMITS.depth) throw new FieldError('Format is nested too deeply');
    const result = read();
    this.#depth--;
    return this.#counted(result);
  }

  #identifier(): string {
    return this.token(IDENTIFIER) ?? this.fail('an identifier');
  }

  chain(): Chain {
    return this.#nested(() => {
      const literal = this.#literal();
      if (literal) this.#counted(literal);
      const accessors: Accessor[] = [];
      let accessor: Accessor | undefined = literal
        ? this.#accessor()
        : { kind: 'field', name: this.#identifier() };
      for (; accessor; accessor = this.#accessor()) accessors.push(this.#counted(accessor));
      return { root: literal ?? { kind: 'self' }, accessors };
    });
  }

  #accessor(): Accessor | undefined {
    if (this.accept('.')) {
      const position = this.token(DECIMAL);
      const name = position ? `pos${integer(position, 8, 'positional field index')}` : this.#identifier();
      return { kind: 'field', name };
    }
    const [, kind = 'index', loads = 0] = KEYED_ACCESSES.find(([symbol]) => this.accept(symbol)) ?? [];
    if (kind !== 'index') this.expect('[');
    else if (!this.accept('[')) return undefined;
    const key = this.chain();
    this.expect(']');
    this.budget.load(loads);
    return { kind, key };
  }

  #literal(): Root | undefined {
    if (this.token(/\$self\b/y)) return { kind: 'self' };
    if (this.token(/vector\b/y)) return this.#vector();
    const number = this.token(NUMBER);
    if (number && this.token(/(?=::)/y) !== undefined)
      return this.#datatype(this.#counted(this.#structTag(number)));
    const value = number ? this.#integer(number) : this.#constant();
    return value && { kind: 'constant', value };
  }

  #integer(number: string): Value {
    const isAdjacent = /\S/.test(this.text[this.offset - 1] ?? '');
    const kind = ((isAdjacent && this.take(INTEGER_KIND)) ||
      this.fail("one of 'u128', 'u16', 'u256', 'u32', 'u64', or 'u8'")) as IntegerKind;
    return { kind, value: integer(number, Number(kind.slice(1)), `'${kind}'`) };
  }

  #constant(): Value | undefined {
    if (this.accept('@'))
      return { kind: 'address', value: addressOf(this.token(NUMBER) ?? this.fail('a number')) };
    const bool = this.token(/(?:true|false)\b/y);
    if (bool) return { kind: 'bool', value: bool === 'true' };
    const prefix = this.token(/[bx]?(?=')/y);
    if (prefix === undefined) return undefined;
    const text = unquote(this.take(QUOTED) ?? this.fail('a string'));
    if (prefix === '') return stringValue(text);
    if (prefix === 'b') return { kind: 'bytes', value: Buffer.from(text) };
    if (text.length % 2 === 1)
      throw new FieldError(`Odd number of characters in hex string ${JSON.stringify(text)}`);
    if (/[^0-9a-fA-F]/.test(text))
      throw new FieldError(`Hex string ${JSON.stringify(text)} contains invalid character`);
    return { kind: 'bytes', value: Buffer.from(text, 'hex') };
  }

  #vector(): Root {
    const element = this.token(/(?=<)/y) === undefined ? undefined : this.#elementType();
    const elements = this.accept('[') ? this.list(']', () => this.chain()) : [];
    if (!element && elements.length === 0)
      throw new FieldError('An empty vector literal requires a type parameter');
    return { kind: 'vector', element, elements };
  }

  #datatype(type: StructTag): Root {
    let variant: Datatype['variant'];
    if (this.accept('::')) {
      const name = this.token(IDENTIFIER);
      if (name) this.expect('#');
      const index = this.token(DECIMAL) ?? this.fail('a decimal number');
      variant = { name, index: Number(integer(index, 16, 'enum variant index')) };
    }
    if (this.accept('(')) {
      const values = this.list(')', () => this.chain());
      return {
        kind: 'datatype',
        type,
        variant,
        fields: values.map((value, index) => [`pos${index}`, value]),
      };
    }
    if (!this.accept('{')) this.fail("one of '{', or '('");
    const fields = this.list('}', () => {
      const name = this.#identifier();
      this.expect(':');
      return [name, this.chain()] as const;
    });
    return { kind: 'datatype', type, variant, fields };
  }

  #typeArguments(): TypeTag[] {
    return this.accept('<') ? this.#nonEmptyList('>', () => this.#type()) : [];
  }

  #elementType(): TypeTag {
    const types = this.#typeArguments();
    if (types.length !== 1) throw new FieldError(`vector requires 1 type parameter, found ${types.length}`);
    return types[0] as TypeTag;
  }

  #structTag(address: string): StructTag {
    this.expect('::');
    const module = this.#identifier();
    this.expect('::');
    return {
      ...structTag(addressOf(address), module, this.#identifier()),
      typeArguments: this.#typeArguments(),
    };
  }

  #type(): TypeTag {
    return this.#nested(() => {
      const primitive = this.token(INTEGER_KIND) ?? this.token(/(?:address|bool)\b/y);
      if (primitive) return { kind: primitive as IntegerKind | 'address' | 'bool' };
      if (this.token(/vector\b/y)) return { kind: 'vector', element: this.#elementType() };
      return this.#structTag(this.token(NUMBER) ?? this.fail('a type'));
    });
  }
}

export function parseFormat(text: string, budget: Budget): Format {
  return new Parser(text, budget).format();
}

/** What stands between the braces of a format string, without alternates or a transform. */
export function parseChain(text: string, budget: Budget): Chain {
  const parser = new Parser(text, budget);
  const chain = parser.chain();
  parser.skipSpace();
  if (!parser.isDone) parser.fail('end-of-string');
  return chain;
}
