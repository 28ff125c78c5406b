import { type ObjectId, SUI_FRAMEWORK } from '../../types/address.js';
import { decodeBcs } from '../../types/bcs-reader.js';
import { bytesEqual } from '../../types/bytes.js';
import { derivedObjectId } from '../../types/object-id.js';
import type { TypedBytes } from '../../types/outcome.js';
import type { StateReader } from '../../types/state.js';
import { isStruct, shortType, typesEqual } from '../../types/type-tag.js';
import { findDynamicField } from '../dynamic-fields.js';
import { type Json, layoutOf } from '../move-values.js';
import { checkAnnotatedSize } from '../value-size.js';
import { type Budget, FieldError, MAX_DISPLAYED_VALUE_SIZE } from './limits.js';
import type { Accessor, Chain, Expression, Format, Root } from './parser.js';
import { atomOf, jsonOf, transformed, withoutOption } from './transforms.js';
import { elementAt, fieldOf, readTypedValue, serialized, typeOf, type Value } from './value.js';

/** The address that a value stands for as a parent: itself, or the ID that a struct starts with. */
function parentIdOf(value: Value): ObjectId | undefined {
  if (value.kind === 'address') return value.value;
  if (value.kind !== 'datatype' || value.isLiteral || value.variant) return undefined;
  const first = value.fields[0]?.[1];
  const isId = (type: Value | undefined, name: string): boolean =>
    type?.kind === 'datatype' && isStruct(type.type, SUI_FRAMEWORK, 'object', name);
  return first && (isId(value, 'ID') || isId(value, 'UID') || isId(first, 'UID'))
    ? parentIdOf(first)
    : undefined;
}

/** Every step of a path sees through options. */
function present(value: Value | undefined): Value | undefined {
  const inner = value && withoutOption(value);
  return inner === value ? value : present(inner);
}

function indexed(value: Value, key: Value, budget: Budget): Value | undefined {
  if (value.kind !== 'datatype') {
    return 'value' in key && typeof key.value === 'bigint' ? elementAt(value, Number(key.value)) : undefined;
  }
  const contents = isStruct(value.type, SUI_FRAMEWORK, 'vec_map', 'VecMap') && fieldOf(value, 'contents');
  if (value.isLiteral || !contents || contents.kind !== 'vector') return undefined;
  const wanted = budget.copy(serialized(key).bytes);
  const entry = contents.elements.find((each) =>
    bytesEqual(budget.copy(serialized(fieldOf(each, 'key') as Value).bytes), wanted),
  );
  return entry && fieldOf(entry, 'value');
}

/** Evaluates format strings on one value. A path that leads nowhere is `undefined`, not an error. */
export class Evaluator {
  readonly #state: StateReader;
  readonly #self: Value | undefined;
  readonly #budget: Budget;

  constructor(state: StateReader, self: TypedBytes | undefined, budget: Budget) {
    this.#state = state;
    this.#self = self && this.#decode(self);
    this.#budget = budget;
  }

  /** `null` if any expression has no value. A lone expression that has no text form gives its JSON. */
  render(format: Format): Json {
    const strands = format.map((strand) =>
      typeof strand === 'string' ? strand : { value: this.#firstValue(strand), transform: strand.transform },
    );
    let text = '';
    if (strands.some((strand) => typeof strand !== 'string' && !strand.value)) return null;
    for (const strand of strands) {
      if (typeof strand === 'string') {
        text += this.#budget.output(strand);
        continue;
      }
      const value = strand.value as Value;
      const wantsJson = strand.transform ? strand.transform.name === 'json' : !atomOf(value);
      if (wantsJson && strands.length === 1) return jsonOf(value, this.#budget);
      text += this.#budget.output(transformed(value, strand.transform));
    }
    return text;
  }

  evaluate({ root, accessors }: Chain): Value | undefined {
    let value = this.#root(root);
    for (const accessor of accessors) {
      value = present(value);
      value = value && this.#access(value, accessor);
    }
    return present(value);
  }

  #firstValue({ alternates }: Expression): Value | undefined {
    for (const chain of alternates) {
      const value = this.evaluate(chain);
      if (value) return value;
    }
    return undefined;
  }

  #evaluateAll(chains: readonly Chain[]): Value[] | undefined {
    const values = chains.map((chain) => this.evaluate(chain));
    if (!values.every((value) => value !== undefined)) return undefined;
    // A literal can repeat a large value many times, and be serialized as a key.
    for (const value of values) this.#budget.copy(serialized(value).bytes);
    return values;
  }

  #root(root: Root): Value | undefined {
    if (root.kind === 'self') return this.#self;
    if (root.kind === 'constant') return root.value;
    if (root.kind === 'datatype') {
      const values = this.#evaluateAll(root.fields.map(([, chain]) => chain));
      const fields = values && root.fields.map(([name], index) => [name, values[index] as Value] as const);
      return fields && { kind: 'datatype', type: root.type, variant: root.variant, fields, isLiteral: true };
    }
    const elements = this.#evaluateAll(root.elements);
    if (!elements) return undefined;
    const element = root.element ?? typeOf(elements[0] as Value);
    const stranger = elements.map(typeOf).find((type) => !typesEqual(type, element));
    if (stranger) {
      throw new FieldError(
        `Vector literal has elements of both ${shortType(element)} and ${shortType(stranger)}`,
      );
    }
    return { kind: 'vector', element, elements };
  }

  #access(value: Value, accessor: Accessor): Value | undefined {
    if (accessor.kind === 'field') return fieldOf(value, accessor.name);
    const key = this.evaluate(accessor.key);
    if (!key) return undefined;
    if (accessor.kind === 'index') return indexed(value, key, this.#budget);
    const parent = parentIdOf(value);
    if (!parent) return undefined;
    const name = serialized(key);
    if (accessor.kind === 'derivedObject') return this.#load(derivedObjectId(parent, name.type, name.bytes));
    const field = findDynamicField(
      this.#state,
      parent,
      name,
      accessor.kind === 'dynamicField' ? 'field' : 'object',
    );
    if (accessor.kind === 'dynamicObject') return field?.childId ? this.#load(field.childId) : undefined;
    return field && !field.childId ? this.#decode(field.value) : undefined;
  }

  #load(id: ObjectId): Value | undefined {
    const object = this.#state.getObject(id);
    return object?.kind === 'move' ? this.#decode({ type: object.type, bytes: object.contents }) : undefined;
  }

  #decode({ type, bytes }: TypedBytes): Value {
    const layout = layoutOf(this.#state, type);
    checkAnnotatedSize(bytes, layout, MAX_DISPLAYED_VALUE_SIZE);
    return decodeBcs(bytes, (reader) => readTypedValue(reader, layout));
  }
}
