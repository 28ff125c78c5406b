import { type Address, parseAddress } from '../../../../src/types/address.js';
import { toBase64 } from '../../../../src/types/bytes.js';
import { canonicalType, structTag, type TypeTag } from '../../../../src/types/type-tag.js';
import type { PlainReference } from '../../../resolver/plain-types.js';
import { NAMED_ADDRESSES } from '../named-addresses.js';
import { PtbError, type Span, suggestion } from './diagnostics.js';
import { literalBytes } from './literals.js';
import type { Name, Type, Value } from './syntax.js';

/** What a place in a command takes: bytes of a type, or an object, which it may change or take. */
export type Place = TypeTag | 'an object' | 'a borrowed object';

/** The variables of a program, which start as the aliases of the keystore. */
export class Scope {
  readonly #addresses: Map<string, Address>;
  /** What `--assign NAME VALUE` gave. `isFresh` until the first use. */
  readonly #assigned = new Map<string, { value: Value; isFresh: boolean }>();
  /** As in Sui's CLI, a variable keeps the type of its first use. */
  readonly #settled = new Map<string, PlainReference>();
  readonly #resolving = new Set<string>();

  constructor(aliases: Iterable<[string, Address]>) {
    this.#addresses = new Map(aliases);
  }

  bindResult(name: string, command: number): void {
    this.#settled.set(name, { result: command });
  }

  bindValue(name: string, value: Value): void {
    this.#assigned.set(name, { value, isFresh: true });
    const address = this.addressIn(value);
    if (address) this.#addresses.set(name, address);
  }

  addressIn(value: Value): Address | undefined {
    if (value.kind === 'address') return value.value;
    return value.kind === 'variable'
      ? this.#addresses.get([value.name, ...value.fields].join('.'))
      : undefined;
  }

  address(name: Name): Address {
    const { text } = name;
    const address = text.startsWith('0x')
      ? parseAddress(text)
      : (this.#addresses.get(text) ?? NAMED_ADDRESSES.get(text));
    if (address) return address;
    throw new PtbError(
      name,
      `Unbound named address: '${text}'`,
      `Write the address, or first --assign ${text} @0x…`,
    );
  }

  type(type: Type): TypeTag {
    if (type.kind === 'vector') return { kind: 'vector', element: this.type(type.element) };
    if (type.kind !== 'struct') return type;
    const typeArguments = type.typeArguments.map((each) => this.type(each));
    return structTag(this.address(type.address), type.module.text, type.name.text, ...typeArguments);
  }

  argument(value: Value, place: Place): PlainReference {
    const isObject = typeof place === 'string';
    if (value.kind === 'gas') return { gas: true };
    if (value.kind === 'withdrawal')
      return {
        withdrawal: { amount: value.amount, coinType: value.type && canonicalType(this.type(value.type)) },
      };
    if (value.kind === 'variable') return this.#access(value, place);
    if (value.kind === 'address' && isObject) return { object: value.value };
    // A bare address is not checked against its parameter.
    const type = isObject || value.kind === 'address' ? undefined : place;
    return { pure: toBase64(literalBytes(value, type)) };
  }

  #access(variable: Value & { kind: 'variable' }, place: Place): PlainReference {
    const { name, fields } = variable;
    const index = fields.length === 1 && /^\d+$/.test(fields[0] as string) ? Number(fields[0]) : undefined;
    const whole = index === undefined ? undefined : this.#settled.get(name);
    if (index === undefined || !whole) return this.#variable([name, ...fields].join('.'), variable, place);
    if ('result' in whole && typeof whole.result === 'number') return { result: [whole.result, index] };
    throw new PtbError(variable, `Tried to access a nested result, input, or gascoin ${name}`);
  }

  #variable(name: string, span: Span, place: Place): PlainReference {
    const address = this.#addresses.get(name);
    if (address && !this.#assigned.has(name) && !this.#settled.has(name))
      this.bindValue(name, { start: span.start, end: span.end, kind: 'address', value: address });
    const assigned = this.#assigned.get(name);
    const settled = this.#settled.get(name);
    if (settled && (!assigned || (!assigned.isFresh && place !== 'an object'))) return settled;
    if (!assigned) {
      const names = [...this.#settled.keys(), ...this.#assigned.keys(), ...this.#addresses.keys()];
      throw new PtbError(span, `Unresolved identifier: '${name}'`, suggestion(name, names));
    }
    if (this.#resolving.has(name)) throw new PtbError(span, `Variable '${name}' is defined by itself`);
    this.#resolving.add(name);
    try {
      const reference = this.argument(assigned.value, place);
      if (assigned.isFresh) this.#settled.set(name, reference);
      assigned.isFresh = false;
      return reference;
    } finally {
      this.#resolving.delete(name);
    }
  }
}
