import { MOVE_STDLIB, type ObjectId, parseAddress, SUI_FRAMEWORK } from '../../types/address.js';
import type { BcsWriter } from '../../types/bcs-writer.js';
import type { FieldLayout, TypeLayout } from '../../types/layout.js';
import { isStruct } from '../../types/type-tag.js';
import { ControlError, wholeNumber } from '../control-error.js';

type StructLayout = Extract<TypeLayout, { kind: 'struct' }>;
type JsonObject = Readonly<Record<string, unknown>>;

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function mismatch(path: string, expected: string, value: unknown): never {
  throw new ControlError(`${path} must be ${expected}, not ${JSON.stringify(value)?.slice(0, 80)}`);
}

export function addressAt(path: string, value: unknown): ObjectId {
  const address = typeof value === 'string' && value.startsWith('0x') ? parseAddress(value) : undefined;
  return address ?? mismatch(path, 'an address such as "0x2"', value);
}

/** JSON-RPC shows a nested struct as `{type, fields}`, and an object's fields can be given back as they were read. */
function unwrapped(value: unknown, layout: StructLayout): unknown {
  const isWrapper = isJsonObject(value) && typeof value.type === 'string' && isJsonObject(value.fields);
  return isWrapper && !layout.fields.some(({ name }) => name === 'fields') ? value.fields : value;
}

/** Writes JSON as the BCS of a Move type, or says which field does not fit it. */
export class FieldWriter {
  constructor(
    readonly writer: BcsWriter,
    /** For a `UID` that the JSON leaves out. */
    readonly freshId: () => ObjectId,
  ) {}

  fields(fields: readonly FieldLayout[], value: unknown, path: string): void {
    if (!isJsonObject(value)) mismatch(path, 'an object', value);
    const names = fields.map(({ name }) => name);
    const unknown = Object.keys(value).find((name) => !names.includes(name));
    if (unknown !== undefined) {
      throw new ControlError(
        `${path} has no field ${JSON.stringify(unknown.slice(0, 80))}; its fields are ${names.join(', ')}`,
      );
    }
    for (const { name, layout } of fields) {
      if (Object.hasOwn(value, name)) this.#value(layout, value[name], `${path}.${name}`);
      else if (layout.kind === 'struct' && isStruct(layout.type, SUI_FRAMEWORK, 'object', 'UID'))
        this.writer.address(this.freshId());
      // The compiler gives this field to a struct that declares none.
      else if (name === 'dummy_field' && layout.kind === 'bool') this.writer.bool(false);
      else throw new ControlError(`${path}.${name} is missing`);
    }
  }

  #value(layout: TypeLayout, value: unknown, path: string): void {
    const { writer } = this;
    switch (layout.kind) {
      case 'bool':
        writer.bool(typeof value === 'boolean' ? value : mismatch(path, 'true or false', value));
        break;
      case 'address':
      case 'signer':
        writer.address(addressAt(path, value));
        break;
      case 'vector':
        if (!Array.isArray(value)) mismatch(path, 'an array', value);
        writer.uleb(value.length);
        for (const [index, element] of value.entries())
          this.#value(layout.element, element, `${path}[${index}]`);
        break;
      case 'struct':
        this.#struct(layout, value, path);
        break;
      case 'enum': {
        const given = isJsonObject(value) ? value : { variant: value };
        const index = layout.variants.findIndex(({ name }) => name === given.variant);
        const names = layout.variants.map(({ name }) => name).join(', ');
        const variant =
          layout.variants[index] ?? mismatch(path, `{variant, fields} with one of ${names}`, value);
        writer.uleb(index);
        this.fields(variant.fields, given.fields ?? {}, `${path}.fields`);
        break;
      }
      default: {
        if (typeof value !== 'number' && typeof value !== 'string') mismatch(path, `a ${layout.kind}`, value);
        const number = wholeNumber(path, value, 0n, 2n ** BigInt(layout.kind.slice(1)) - 1n);
        if (layout.kind === 'u8' || layout.kind === 'u16' || layout.kind === 'u32')
          writer[layout.kind](Number(number));
        else writer[layout.kind](number);
      }
    }
  }

  #struct(layout: StructLayout, value: unknown, path: string): void {
    const is = (address: string, module: string, name: string): boolean =>
      isStruct(layout.type, address, module, name);
    const inner = (layout.fields[0] as FieldLayout).layout;
    if (is(MOVE_STDLIB, 'string', 'String')) {
      if (typeof value !== 'string' || /\p{Cs}/u.test(value)) mismatch(path, 'a string', value);
      this.writer.string(value);
    } else if (is(MOVE_STDLIB, 'ascii', 'String')) {
      if (typeof value !== 'string' || /\P{ASCII}/u.test(value)) mismatch(path, 'an ASCII string', value);
      this.writer.string(value);
    } else if (is(MOVE_STDLIB, 'option', 'Option') && inner.kind === 'vector') {
      this.writer.option(value ?? undefined, () => this.#value(inner.element, value, path));
    } else if (is(SUI_FRAMEWORK, 'object', 'UID')) {
      this.#value(inner, isJsonObject(value) ? value.id : value, path);
    } else if (
      is(SUI_FRAMEWORK, 'object', 'ID') ||
      (!isJsonObject(value) && (is(SUI_FRAMEWORK, 'url', 'Url') || is(SUI_FRAMEWORK, 'balance', 'Balance')))
    ) {
      this.#value(inner, value, path);
    } else {
      this.fields(layout.fields, unwrapped(value, layout), path);
    }
  }
}
