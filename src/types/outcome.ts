import type { ObjectId } from './address.js';
import type { Effects } from './effects.js';
import type { MoveEvent } from './event.js';
import type { FailureDetail } from './execution-error.js';
import type { SuiObject } from './object.js';
import type { Argument, Transaction } from './transaction.js';
import type { TypeTag } from './type-tag.js';

export interface TypedBytes {
  readonly type: TypeTag;
  readonly bytes: Uint8Array;
}

/** What a command gave, as dev-inspect and simulation show it. */
export interface CommandOutput {
  readonly returnValues: readonly TypedBytes[];
  readonly mutatedArguments: readonly (TypedBytes & { readonly argument: Argument })[];
}

/** The result of executing a transaction. Nothing is written until the ledger commits it. */
export interface Outcome {
  /** In a simulation, the transaction as it ran, with any gas coin that was made up for it. */
  readonly transaction: Transaction;
  readonly effects: Effects;
  readonly events: readonly MoveEvent[];
  /** The earlier state of each object that has an `input` in `effects.changedObjects`. */
  readonly replaced: ReadonlyMap<ObjectId, SuiObject>;
  /** The new state of each object and package that was written. */
  readonly written: ReadonlyMap<ObjectId, SuiObject>;
  /** Dynamic fields and other objects that were loaded while running and left unchanged. */
  readonly unchangedLoaded: readonly SuiObject[];
  readonly failureDetail: FailureDetail | undefined;
  /** Only when asked for, and only on success. */
  readonly commandOutputs?: readonly CommandOutput[] | undefined;
}
