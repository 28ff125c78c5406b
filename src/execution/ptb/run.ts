import type { TransactionContext } from '../../natives/sui/transaction-context.js';
import type { Address, ObjectId } from '../../types/address.js';
import type { AccumulatorWrite } from '../../types/effects.js';
import type { EmittedEvent } from '../../types/event.js';
import type { MoveObject, PackageObject } from '../../types/object.js';
import type { CommandOutput } from '../../types/outcome.js';
import type { StateReader } from '../../types/state.js';
import type { Program } from '../../types/transaction.js';
import type { GasMeter, HitCounter, Tracer } from '../../vm/index.js';

/**
 * `unchecked` is dev-inspect: any function may be called, and pure bytes may stand for any type.
 * `system` also has the system's limits, and publishes packages at the addresses in their bytecode.
 */
export type ExecutionMode = 'normal' | 'unchecked' | 'system';

/** What `Argument.GasCoin` stands for. Its value includes the budget, which the program cannot spend. */
export type GasSource =
  /** The first gas coin, with the others already merged into it. */
  | { readonly kind: 'coin'; readonly coin: MoveObject }
  /** A coin that takes the first fresh ID and outlives the program only if it is transferred. */
  | { readonly kind: 'addressBalance'; readonly owner: Address; readonly amount: bigint };

/** Where gas is charged after the program gave the gas coin away. */
export type GasLocation =
  | { readonly kind: 'coin'; readonly id: ObjectId }
  | { readonly kind: 'addressBalance'; readonly owner: Address };

export interface ProgramRun {
  /** Packages, dynamic fields and objects to receive are read from here. */
  readonly state: StateReader;
  readonly program: Program;
  /** The object behind each `ImmOrOwnedObject` and `SharedObject` input. */
  readonly inputObjects: ReadonlyMap<ObjectId, MoveObject>;
  /** The `FundsWithdrawal` inputs that were sent as coin reservations, and so are used as coins. */
  readonly coinReservations?: ReadonlySet<number> | undefined;
  /** `undefined` when the transaction pays no gas. */
  readonly gas: GasSource | undefined;
  readonly context: TransactionContext;
  readonly meter: GasMeter;
  readonly mode: ExecutionMode;
  /** Gains each dynamic field and received object as it is read, so a failure leaves them too. */
  readonly loadedObjects: Map<ObjectId, MoveObject>;
  readonly wantsCommandOutputs?: boolean | undefined;
  readonly trace?: Tracer | undefined;
  readonly counter?: HitCounter | undefined;
}

/**
 * A Move object before it has a version. The versions in its owner are 0 when the program shared it
 * or sent it to a party, even if it was so before.
 */
export type WrittenMoveObject = Pick<
  MoveObject,
  'kind' | 'id' | 'type' | 'hasPublicTransfer' | 'contents' | 'owner'
>;
export type WrittenPackage = Omit<PackageObject, 'digest' | 'previousTransaction' | 'storageRebate'>;
export type WrittenObject = WrittenMoveObject | WrittenPackage;

export interface ProgramResult {
  /** Includes every mutable input that is still at the top level, and the gas coin, not yet charged. */
  readonly written: ReadonlyMap<ObjectId, WrittenObject>;
  /** With packages and objects that were wrapped at once; without IDs that were also deleted. */
  readonly createdIds: ReadonlySet<ObjectId>;
  readonly deletedIds: ReadonlySet<ObjectId>;
  /** The earlier state of each input or loaded object that was written, wrapped or deleted. */
  readonly modified: ReadonlyMap<ObjectId, MoveObject>;
  readonly events: readonly EmittedEvent[];
  /** In the order they happened, not yet netted. Gas itself is not among them. */
  readonly accumulatorWrites: readonly AccumulatorWrite[];
  /** Set when the gas coin was transferred or sent to an address balance. */
  readonly gasLocation: GasLocation | undefined;
  readonly commandOutputs: readonly CommandOutput[] | undefined;
}
