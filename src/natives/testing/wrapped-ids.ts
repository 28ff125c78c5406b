import { type ObjectId, SUI_FRAMEWORK } from '../../types/address.js';
import type { MoveValue, RuntimeField, RuntimeType } from '../../vm/index.js';
import type { ObjectValue, UidValue } from '../sui/object-values.js';

type Collector = (value: MoveValue[], ids: Set<ObjectId>) => void;

const collectUid: Collector = (uid, ids) => void ids.add((uid as UidValue)[0][0]);

/** By type; `undefined` where no value can hold a wrapped object, which is true of most. */
const collectors = new WeakMap<RuntimeType, Collector | undefined>();
const objectCollectors = new WeakMap<RuntimeType, Collector | undefined>();

function cached(
  cache: typeof collectors,
  type: RuntimeType,
  make: () => Collector | undefined,
): Collector | undefined {
  if (!cache.has(type)) cache.set(type, make());
  return cache.get(type);
}

function overFields(
  fields: readonly RuntimeField[],
  first: number,
  collectorFor: (type: RuntimeType) => Collector | undefined,
): Collector | undefined {
  const parts = fields.flatMap(({ type }, index) => {
    const collect = collectorFor(type);
    return collect ? [{ collect, index: first + index }] : [];
  });
  if (parts.length === 0) return undefined;
  return (value, ids) => {
    for (const { collect, index } of parts) collect(value[index] as MoveValue[], ids);
  };
}

function makeCollector(type: RuntimeType): Collector | undefined {
  if (type.kind === 'vector') {
    const collect = collectorOf(type.element);
    if (!collect) return undefined;
    return (elements, ids) => {
      for (const element of elements) collect(element as MoveValue[], ids);
    };
  }
  if (type.kind === 'enum') {
    const variants = type.variants.map(({ fields }) => overFields(fields, 1, collectorOf));
    return variants.some(Boolean) ? (value, ids) => variants[value[0] as number]?.(value, ids) : undefined;
  }
  return overFields(type.fields, 0, (field) =>
    field.is(SUI_FRAMEWORK, 'object', 'UID') ? collectUid : collectorOf(field),
  );
}

function collectorOf(type: RuntimeType): Collector | undefined {
  return cached(collectors, type, () => makeCollector(type));
}

/** Sui counts a `UID` that is a field of an inner struct: none of the object's own, of a vector or of a variant. */
export function collectWrappedIds(type: RuntimeType, object: ObjectValue, ids: Set<ObjectId>): void {
  cached(objectCollectors, type, () => overFields(type.fields, 0, collectorOf))?.(object, ids);
}
