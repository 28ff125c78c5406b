import type { ObjectId } from '../types/address.js';
import type { MoveEvent } from '../types/event.js';
import type { SuiObject } from '../types/object.js';
import type { CommandOutput } from '../types/outcome.js';
import type { StateReader } from '../types/state.js';
import type { Program } from '../types/transaction.js';
import type { WrittenObject } from './ptb/index.js';

/** The steps of one system transaction. Each sees what the earlier ones wrote. */
export interface SystemSession {
  /** The chain with this session's writes laid over it. */
  readonly state: StateReader;
  /**
   * Runs unmetered as the transaction's sender, with no gas coin. Object inputs are found by ID alone:
   * their versions, digests and owners are not checked. Throws `ExecutionFailure`.
   */
  run(program: Program): readonly CommandOutput[];
  read(id: ObjectId): SuiObject | undefined;
  /** Creates or replaces. A version of 0 in the owner becomes the one Sui would assign. */
  write(object: WrittenObject): void;
  delete(id: ObjectId): void;
  freshId(): ObjectId;
  emit(event: MoveEvent): void;
}
