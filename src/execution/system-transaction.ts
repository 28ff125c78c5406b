import { takeFreshId } from '../natives/sui/transaction-context.js';
import { type ObjectId, SYSTEM_STATE_ID } from '../types/address.js';
import { namedPackages } from '../types/commands.js';
import { ZERO_DIGEST } from '../types/digest.js';
import { NO_GAS } from '../types/effects.js';
import type { EpochContext } from '../types/epoch.js';
import type { MoveEvent } from '../types/event.js';
import type { MoveObject, SuiObject } from '../types/object.js';
import { sealObject } from '../types/object-bcs.js';
import type { CommandOutput, Outcome } from '../types/outcome.js';
import type { StateReader } from '../types/state.js';
import { inputObjectId, type Program, programOf, type Transaction } from '../types/transaction.js';
import { GasMeter } from '../vm/index.js';
import { noChanges, touch } from './changes.js';
import { contextOf } from './context.js';
import { buildOutcome, nextVersion, versionedOwner } from './outcome.js';
import { runProgram, type TransactionContext, type WrittenObject } from './ptb/index.js';
import type { SystemSession } from './system-session.js';

class Session implements SystemSession {
  readonly state: StateReader;
  readonly #changes = noChanges();
  readonly #context: TransactionContext;
  /** What later steps see. `undefined` marks an object that was deleted or wrapped. */
  readonly #current = new Map<ObjectId, SuiObject | undefined>();
  /** The objects from before the transaction that a step named. */
  readonly #inputs = new Map<ObjectId, SuiObject>();
  /** IDs that were made here, which a fork need not look for upstream. */
  readonly #made = new Set<ObjectId>();
  readonly #loadedObjects = new Map<ObjectId, MoveObject>();

  constructor(
    private readonly base: StateReader,
    private readonly epoch: EpochContext,
    private readonly transaction: Transaction,
  ) {
    this.#context = contextOf(transaction, epoch);
    this.state = {
      getObject: (id) => this.read(id),
      getTombstone: (id) => (this.#current.get(id) ? undefined : base.getTombstone(id)),
    };
  }

  read(id: ObjectId): SuiObject | undefined {
    return this.#current.has(id) ? this.#current.get(id) : this.#earlier(id);
  }

  freshId(): ObjectId {
    const id = takeFreshId(this.#context);
    this.#made.add(id);
    return id;
  }

  emit(event: MoveEvent): void {
    this.#changes.events.push(event);
  }

  write(object: WrittenObject): void {
    if (!this.#useAsInput(object.id)) this.#changes.createdIds.add(object.id);
    this.#store(object);
  }

  delete(id: ObjectId): void {
    if (!this.read(id)) throw new Error(`A system transaction cannot delete ${id}, which does not exist`);
    this.#useAsInput(id);
    this.#remove(id);
    this.#deleteId(id);
  }

  run(program: Program): readonly CommandOutput[] {
    const inputObjects = new Map<ObjectId, MoveObject>();
    for (const input of program.inputs) {
      const id = inputObjectId(input);
      if (id === undefined) continue;
      const object = this.read(id);
      if (object?.kind !== 'move')
        throw new Error(`A system transaction needs object ${id}, which is missing`);
      inputObjects.set(id, object);
      this.#useAsInput(id);
    }
    const result = runProgram({
      state: this.state,
      program,
      inputObjects,
      gas: undefined,
      context: this.#context,
      meter: new GasMeter(),
      mode: 'system',
      loadedObjects: this.#loadedObjects,
      wantsCommandOutputs: true,
    });
    for (const id of result.createdIds) if (!this.#changes.modified.has(id)) this.#made.add(id);
    for (const id of result.modified.keys()) if (!result.written.has(id)) this.#remove(id);
    for (const object of result.written.values()) this.#store(object);
    for (const id of result.createdIds) {
      if (!this.#changes.deletedIds.delete(id) && !this.#changes.modified.has(id)) {
        this.#changes.createdIds.add(id);
      }
    }
    for (const id of result.deletedIds) this.#deleteId(id);
    for (const event of result.events) this.emit(event);
    for (const write of result.accumulatorWrites) this.#changes.accumulatorWrites.push(write);
    return result.commandOutputs ?? [];
  }

  finish(): Outcome {
    const { remote } = this.base;
    const rebates = this.#keepRebates();
    const inputs = [...this.#inputs.values()];
    const packages = namedPackages(programOf(this.transaction.data.kind)?.commands ?? []);
    for (const id of this.#current.keys()) this.#loadedObjects.delete(id);
    return buildOutcome({
      transaction: this.transaction,
      epoch: this.epoch.epoch,
      changes: this.#changes,
      lamportVersion: nextVersion([
        ...[...inputs, ...this.#changes.modified.values()].filter(({ kind }) => kind === 'move'),
        // An ID that comes back must not repeat a version that it had before.
        ...[...this.#changes.written.keys()].flatMap(
          (id) => (remote ? remote.knownTombstone(id) : this.base.getTombstone(id)) ?? [],
        ),
      ]),
      failure: undefined,
      gasUsed: NO_GAS,
      gasCoinId: undefined,
      rebateOf: ({ id }) => rebates.get(id) ?? 0n,
      dependsOn: [...inputs, ...packages.flatMap((id) => this.base.getObject(id) ?? [])],
      sharedInputs: inputs.filter(
        (object): object is MoveObject => object.kind === 'move' && object.owner.kind === 'shared',
      ),
      readDenyList: false,
      loadedObjects: this.#loadedObjects,
      commandOutputs: undefined,
    });
  }

  /**
   * Nobody is paid the rebates that a system transaction releases, so Sui parks them on the system state
   * object. Sui's own system transactions release none unless they write it; a test control may, and then
   * a rewritten object keeps its rebate.
   */
  #keepRebates(): Map<ObjectId, bigint> {
    const { written, modified } = this.#changes;
    const parksAll = written.has(SYSTEM_STATE_ID);
    const rebates = new Map<ObjectId, bigint>();
    let parked = 0n;
    for (const { id, storageRebate } of modified.values()) {
      if (!parksAll && written.has(id)) rebates.set(id, storageRebate);
      else parked += storageRebate;
    }
    if (parked > 0n && !parksAll) {
      const systemState = this.base.getObject(SYSTEM_STATE_ID);
      if (!systemState) throw new Error('There is no system state object to hold released storage rebates');
      touch(this.#changes, [systemState]);
      parked += systemState.storageRebate;
    }
    return rebates.set(SYSTEM_STATE_ID, parked);
  }

  #earlier(id: ObjectId): SuiObject | undefined {
    return this.#made.has(id) ? undefined : this.base.getObject(id);
  }

  #useAsInput(id: ObjectId): boolean {
    const object = this.#earlier(id);
    if (object) this.#inputs.set(id, object);
    return object !== undefined;
  }

  #markModified(id: ObjectId): SuiObject | undefined {
    const earlier = this.#earlier(id);
    if (earlier) this.#changes.modified.set(id, earlier);
    return earlier;
  }

  #store(object: WrittenObject): void {
    const earlier = this.#markModified(object.id);
    this.#changes.written.set(object.id, object);
    this.#changes.deletedIds.delete(object.id);
    const stored = { previousTransaction: this.transaction.digest, storageRebate: 0n };
    if (object.kind === 'package') {
      // The VM tells the versions of a package apart by their digests.
      this.#current.set(object.id, sealObject({ ...object, ...stored }));
      return;
    }
    // The real version and digest are known only when the transaction ends.
    const version = earlier?.version ?? 1n;
    const owner = versionedOwner(object.owner, earlier?.owner, version);
    this.#current.set(object.id, sealObject({ ...object, ...stored, version, owner }, ZERO_DIGEST));
  }

  #remove(id: ObjectId): void {
    this.#markModified(id);
    this.#changes.written.delete(id);
    this.#current.set(id, undefined);
  }

  #deleteId(id: ObjectId): void {
    if (!this.#changes.createdIds.delete(id)) this.#changes.deletedIds.add(id);
  }
}

/** Runs `body` as one transaction that pays no gas and cannot fail: what `body` throws is thrown on. */
export function executeSystemTransaction(
  state: StateReader,
  epoch: EpochContext,
  transaction: Transaction,
  body: (session: SystemSession) => void,
): Outcome {
  const session = new Session(state, epoch, transaction);
  body(session);
  return session.finish();
}
