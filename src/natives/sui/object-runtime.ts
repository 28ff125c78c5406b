import { type ObjectId, parseAddress } from '../../types/address.js';
import { ExecutionFailure } from '../../types/execution-error.js';
import type { MoveObject, Owner } from '../../types/object.js';
import type { StateReader } from '../../types/state.js';
import { type GasMeter, type RuntimeType, serializeValue } from '../../vm/index.js';
import { ChildStore } from './child-store.js';
import { limitExceeded, type ObjectLimits } from './limits.js';
import { idOf, type ObjectValue } from './object-values.js';

export interface ObjectWrite {
  readonly owner: Owner;
  readonly type: RuntimeType;
  readonly contents: Uint8Array;
}

export interface ObjectChanges {
  readonly writes: Map<ObjectId, ObjectWrite>;
  readonly createdIds: Set<ObjectId>;
  readonly deletedIds: Set<ObjectId>;
  /** The children and received objects that changed, as they were before. */
  readonly modified: Map<ObjectId, MoveObject>;
}

export interface Transfer {
  readonly owner: Owner;
  readonly type: RuntimeType;
  readonly value: ObjectValue;
}

/** What a program did, apart from its changes to children. */
export interface ObjectActivity {
  readonly newIds: ReadonlySet<ObjectId>;
  readonly deletedIds: ReadonlySet<ObjectId>;
  readonly transfers: ReadonlyMap<ObjectId, Transfer>;
  readonly received: readonly MoveObject[];
}

/** The framework makes these with fixed IDs that it does not record, so they are new when first transferred. */
const SYSTEM_OBJECT_IDS: ReadonlySet<ObjectId | undefined> = new Set(
  ['5', '6', '7', '8', '9', 'a', 'c', 'd', 'fa', '403', 'acc'].map(parseAddress),
);

/** Tracks what one program creates, deletes, transfers and loads. It writes nothing. */
export class ObjectRuntime {
  #newIds = new Set<ObjectId>();
  #deletedIds = new Set<ObjectId>();
  #transfers = new Map<ObjectId, Transfer>();
  #received: MoveObject[] = [];
  #children: ChildStore | undefined;

  constructor(
    readonly state: StateReader,
    readonly inputs: ReadonlyMap<ObjectId, Pick<MoveObject, 'owner'>>,
    readonly loadedObjects: Map<ObjectId, MoveObject>,
    readonly limits: ObjectLimits,
    readonly meter: GasMeter,
  ) {}

  get children(): ChildStore {
    this.#children ??= new ChildStore(
      this.state,
      this.loadedObjects,
      this.limits.children,
      this.meter,
      this.#newIds,
    );
    return this.#children;
  }

  /** A dynamic field that is removed and added again is neither deleted nor new. */
  recordNewId(id: ObjectId): void {
    this.#checkCount('Creating', this.#newIds.size);
    if (!this.#deletedIds.delete(id)) this.#newIds.add(id);
  }

  deleteId(id: ObjectId): void {
    this.#checkCount('Deleting', this.#deletedIds.size);
    if (!this.#newIds.delete(id)) this.#deletedIds.add(id);
  }

  transfer(owner: Owner, type: RuntimeType, value: ObjectValue): void {
    const id = idOf(value);
    if (!SYSTEM_OBJECT_IDS.has(id)) this.#checkCount('Transferring', this.#transfers.size);
    else if (!this.inputs.has(id)) this.#newIds.add(id);
    this.#transfers.set(id, { owner, type, value });
  }

  isNew(id: ObjectId): boolean {
    return this.#newIds.has(id);
  }

  isSharedInput(id: ObjectId): boolean {
    return this.inputs.get(id)?.owner.kind === 'shared';
  }

  /** The object, if `parent` owns it at exactly this version. */
  receive(parent: ObjectId, id: ObjectId, version: bigint): MoveObject | undefined {
    const object = this.state.getObject(id);
    if (object?.kind !== 'move' || object.version !== version) return undefined;
    if (object.owner.kind !== 'address' || object.owner.address !== parent) return undefined;
    this.loadedObjects.set(id, object);
    this.#received.push(object);
    return object;
  }

  /** Ends a transaction of a unit test, whose children stay open for the next. */
  takeActivity(): ObjectActivity {
    const activity = {
      newIds: this.#newIds,
      deletedIds: this.#deletedIds,
      transfers: this.#transfers,
      received: this.#received,
    };
    [this.#newIds, this.#deletedIds, this.#transfers, this.#received] = [new Set(), new Set(), new Map(), []];
    return activity;
  }

  /** `keptInputs` are the mutable inputs that no command took by value. */
  finish(keptInputs: ReadonlyMap<ObjectId, ObjectWrite>): ObjectChanges {
    const writes = new Map<ObjectId, ObjectWrite>();
    for (const [id, { owner, type, value }] of this.#transfers) {
      writes.set(id, { owner, type, contents: serializeValue(type, value) });
    }
    for (const [id, write] of keptInputs) writes.set(id, write);

    const modified = new Map<ObjectId, MoveObject>();
    for (const object of this.#received) modified.set(object.id, object);
    for (const { id, final } of this.#children?.changes() ?? []) {
      const stored = this.loadedObjects.get(id);
      if (stored) modified.set(id, stored);
      if (!final) continue;
      const owner: Owner = { kind: 'object', address: final.parent };
      writes.set(id, { owner, type: final.type, contents: final.contents });
    }
    if (this.#children) checkOwnershipIsAcyclic(writes);
    return { writes, createdIds: this.#newIds, deletedIds: this.#deletedIds, modified };
  }

  #checkCount(action: 'Creating' | 'Deleting' | 'Transferring', count: number): void {
    if (count >= this.limits.ids) {
      throw limitExceeded(action, `${action} more than ${this.limits.ids} IDs is not allowed`);
    }
  }
}

function checkOwnershipIsAcyclic(writes: ReadonlyMap<ObjectId, ObjectWrite>): void {
  const parents = new Map<ObjectId, ObjectId>();
  for (const [id, { owner }] of writes) {
    if (owner.kind !== 'object') continue;
    for (let above: ObjectId | undefined = owner.address; above; above = parents.get(above)) {
      if (above === id) throw new ExecutionFailure({ kind: 'CircularObjectOwnership', id });
    }
    parents.set(id, owner.address);
  }
}
