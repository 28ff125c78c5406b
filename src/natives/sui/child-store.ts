import type { ObjectId } from '../../types/address.js';
import { bytesEqual } from '../../types/bytes.js';
import type { MoveObject } from '../../types/object.js';
import type { StateReader } from '../../types/state.js';
import { typesEqual } from '../../types/type-tag.js';
import {
  deserializeValue,
  type GasMeter,
  type RuntimeType,
  serializeValue,
  VmError,
} from '../../vm/index.js';
import { limitExceeded } from './limits.js';
import type { ObjectValue } from './object-values.js';

/** A dynamic field, or the object in a dynamic object field, as the program has it. */
export interface Child {
  readonly parent: ObjectId;
  readonly type: RuntimeType;
  /** Empty when there is no such child. A mutable borrow is a reference to this cell. */
  readonly cell: ObjectValue[];
  /** What the chain holds under this ID. */
  readonly stored: MoveObject | undefined;
  mayHaveChanged: boolean;
}

export interface ChildChange {
  readonly id: ObjectId;
  /** `undefined` when the object has left its parent. */
  readonly final: { parent: ObjectId; type: RuntimeType; contents: Uint8Array } | undefined;
}

/** The children that one program has touched, over those on chain. */
export class ChildStore {
  readonly #children = new Map<ObjectId, Child>();
  /** Misses too, since they count against the limit. */
  readonly #lookups = new Map<ObjectId, MoveObject | undefined>();

  constructor(
    readonly state: StateReader,
    readonly loadedObjects: Map<ObjectId, MoveObject>,
    readonly limit: number,
    readonly meter: GasMeter,
    readonly newIds: ReadonlySet<ObjectId>,
  ) {}

  /** Those that were removed too. */
  get opened(): ReadonlyMap<ObjectId, Child> {
    return this.#children;
  }

  /** Whether the child's value is already at hand, which makes using it cheaper. */
  isOpen(id: ObjectId): boolean {
    return this.#children.has(id);
  }

  has(parent: ObjectId, id: ObjectId, type?: RuntimeType): boolean {
    const child = this.#children.get(id);
    if (child) return child.cell.length > 0 && (!type || child.type === type);
    const stored = this.#lookUp(parent, id);
    return stored !== undefined && (!type || typesEqual(stored.type, type.tag));
  }

  /** `undefined` when the child has another type, or had one before this program removed it. */
  open(parent: ObjectId, id: ObjectId, type: RuntimeType): Child | undefined {
    const known = this.#children.get(id);
    if (known) return known.type === type ? known : undefined;
    const stored = this.#lookUp(parent, id);
    if (stored && !typesEqual(stored.type, type.tag)) return undefined;
    this.#checkRoom();
    const cell = stored ? [deserializeValue(type, stored.contents, this.meter.host) as ObjectValue] : [];
    const child: Child = { parent, type, cell, stored, mayHaveChanged: false };
    this.#children.set(id, child);
    return child;
  }

  add(parent: ObjectId, id: ObjectId, type: RuntimeType, value: ObjectValue): void {
    this.#checkRoom();
    const earlier = this.#children.get(id);
    if (earlier?.cell.length) throw new VmError('InvariantViolation', `Object ${id} is already a child`);
    this.#children.set(id, { parent, type, cell: [value], stored: earlier?.stored, mayHaveChanged: true });
  }

  /** Sorted by ID. A child that ends with the parent, type and bytes it began with has not changed. */
  changes(): ChildChange[] {
    const changes: ChildChange[] = [];
    for (const [id, { parent, type, cell, stored, mayHaveChanged }] of this.#children) {
      if (!mayHaveChanged) continue;
      const [value] = cell;
      if (!value) {
        if (stored) changes.push({ id, final: undefined });
        continue;
      }
      const contents = serializeValue(type, value);
      const isSame =
        stored &&
        isChildOf(stored, parent) &&
        typesEqual(stored.type, type.tag) &&
        bytesEqual(stored.contents, contents);
      if (!isSame) changes.push({ id, final: { parent, type, contents } });
    }
    return changes.sort((left, right) => (left.id < right.id ? -1 : 1));
  }

  #lookUp(parent: ObjectId, id: ObjectId): MoveObject | undefined {
    if (this.#lookups.has(id)) return this.#lookups.get(id);
    const isAbsent = this.state.remote?.lacksChild(parent, id, this.newIds.has(parent));
    const stored = isAbsent ? undefined : readChild(this.state, parent, id);
    if (this.#lookups.size >= this.limit) {
      throw limitExceeded('lookups', `Object runtime cached objects limit (${this.limit} entries) reached`);
    }
    this.#lookups.set(id, stored);
    if (stored) this.loadedObjects.set(id, stored);
    this.meter.chargeNative(stored?.contents.length ?? 1);
    return stored;
  }

  #checkRoom(): void {
    if (this.#children.size >= this.limit) {
      throw limitExceeded('children', `Object runtime store limit (${this.limit} entries) reached`);
    }
  }
}

function isChildOf({ owner }: MoveObject, parent: ObjectId): boolean {
  return owner.kind === 'object' && owner.address === parent;
}

function readChild(state: StateReader, parent: ObjectId, id: ObjectId): MoveObject | undefined {
  const object = state.getObject(id);
  if (object && (object.kind !== 'move' || !isChildOf(object, parent))) {
    throw new VmError('InvariantViolation', `Object ${id} is not a child of ${parent}`);
  }
  return object;
}
