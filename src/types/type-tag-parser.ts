import { parseAddress } from './address.js';
import { isIdentifier, PRIMITIVE_KINDS, type StructTag, structTag, type TypeTag } from './type-tag.js';

export class TypeSyntaxError extends Error {
  override readonly name = 'TypeSyntaxError';

  constructor(
    readonly text: string,
    readonly reason: string,
    /** The names of a type that lacks its package's address. */
    readonly path?: readonly string[],
  ) {
    super(`Invalid type "${text.length > 200 ? `${text.slice(0, 200)}…` : text}": ${reason}`);
  }
}

// The bounds of Sui's type parser.
const MAX_DEPTH = 128;
const MAX_NODES = 256;

class TypeParser {
  readonly #token = /\s*(::|\w+|\S)/y;
  #next: string | undefined;
  #nodes = 0;

  constructor(readonly text: string) {
    this.#advance();
  }

  #advance(): string | undefined {
    const current = this.#next;
    this.#next = this.#token.exec(this.text)?.[1];
    return current;
  }

  #fail(expected: string): never {
    const found = this.#next === undefined ? 'the end' : `"${this.#next.slice(0, 80)}"`;
    throw new TypeSyntaxError(this.text, `expected ${expected}, found ${found}`);
  }

  #failWithoutAddress(): never {
    if (!isIdentifier(this.#next ?? '')) this.#fail('a type');
    const path = [this.#advance() as string];
    while (path.length < 3 && this.#accept('::') && isIdentifier(this.#next ?? ''))
      path.push(this.#advance() as string);
    const reason = `${path.join('::').slice(0, 200)} needs its package's address, as in 0x2::sui::SUI`;
    throw new TypeSyntaxError(this.text, reason, path);
  }

  #accept(token: string): boolean {
    if (this.#next !== token) return false;
    this.#advance();
    return true;
  }

  #expect(token: string): void {
    if (!this.#accept(token)) this.#fail(`"${token}"`);
  }

  #member(): string {
    this.#expect('::');
    if (!isIdentifier(this.#next ?? '')) this.#fail('an identifier');
    return this.#advance() as string;
  }

  #type(depth: number): TypeTag {
    if (depth > MAX_DEPTH || ++this.#nodes > MAX_NODES) {
      throw new TypeSyntaxError(this.text, 'Type exceeds maximum nesting depth or node count');
    }
    const kind = PRIMITIVE_KINDS.find((primitive) => this.#accept(primitive));
    if (kind) return { kind };
    if (this.#accept('vector')) {
      this.#expect('<');
      const element = this.#type(depth + 1);
      this.#expect('>');
      return { kind: 'vector', element };
    }
    const address = parseAddress(this.#next ?? '') ?? this.#failWithoutAddress();
    this.#advance();
    return structTag(address, this.#member(), this.#member(), ...this.#typeArguments(depth));
  }

  #typeArguments(depth: number): TypeTag[] {
    if (!this.#accept('<')) return [];
    const typeArguments = [this.#type(depth + 1)];
    while (this.#accept(',') && this.#next !== '>') typeArguments.push(this.#type(depth + 1));
    this.#expect('>');
    return typeArguments;
  }

  parse(): TypeTag {
    const type = this.#type(0);
    if (this.#next !== undefined) this.#fail('the end');
    return type;
  }
}

export function parseTypeTag(text: string): TypeTag {
  return new TypeParser(text).parse();
}

export function parseStructTag(text: string): StructTag {
  const type = parseTypeTag(text);
  if (type.kind !== 'struct') throw new TypeSyntaxError(text, 'expected a struct type');
  return type;
}
