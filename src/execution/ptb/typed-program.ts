import { type Address, type ObjectId, SUI_FRAMEWORK } from '../../types/address.js';
import type { MoveObject, ObjectRef } from '../../types/object.js';
import type { Argument } from '../../types/transaction.js';
import type { MoveFunction, RuntimeType, SignatureType } from '../../vm/index.js';
import type { PackagePayload } from './loading.js';

/** Where a pure or receiving input was first used at one type. Its errors are reported there. */
export interface FirstUse {
  readonly command: number;
  readonly argument: number;
}

export type SlotSource =
  | { readonly kind: 'txContext' | 'gas' }
  | { readonly kind: 'object'; readonly object: MoveObject; readonly isMutable: boolean }
  | { readonly kind: 'withdrawal'; readonly owner: Address; readonly limit: bigint }
  | { readonly kind: 'pure'; readonly bytes: Uint8Array; readonly firstUse: FirstUse }
  | { readonly kind: 'receiving'; readonly ref: ObjectRef; readonly firstUse: FirstUse }
  | { readonly kind: 'result' };

/** A place that holds one value. A pure or receiving input has one for each type it is used at. */
export interface Slot extends SignatureType {
  readonly source: SlotSource;
  /** How the transaction names it. */
  readonly argument: Argument | undefined;
}

/** `reference` says how the command takes it, and `slot.reference` what the slot holds. */
export interface TypedArgument extends SignatureType {
  /** The position that errors report. */
  readonly index: number;
  readonly slot: Slot;
  /** `borrow` takes a reference to the slot; the others take the value or the reference in it. */
  use: 'move' | 'copy' | 'borrow';
}

export type Operation =
  | { readonly kind: 'MoveCall'; readonly callee: MoveFunction }
  /** The arguments are the objects, then the recipient. */
  | { readonly kind: 'TransferObjects' }
  /** The arguments are the coin, then the amounts or the coins to merge. */
  | { readonly kind: 'SplitCoins' | 'MergeCoins' | 'MakeMoveVec' }
  | { readonly kind: 'Publish'; readonly payload: PackagePayload }
  | { readonly kind: 'Upgrade'; readonly payload: PackagePayload; readonly package: ObjectId };

export interface TypedCommand {
  /** The index that errors report. */
  readonly index: number;
  /** Whether the node added it, to turn a coin reservation into a coin or back. */
  readonly isImplied: boolean;
  readonly operation: Operation;
  readonly arguments: readonly TypedArgument[];
  readonly results: readonly Slot[];
}

/** A withdrawal that the sender passed as if it were a coin. */
export interface CoinReservation {
  readonly coin: Slot;
  readonly owner: Address;
}

export interface TypedProgram {
  readonly txContext: Slot;
  readonly gas: Slot;
  /** The objects and withdrawals, in the order of the inputs. */
  readonly fixedInputs: readonly Slot[];
  /** The pure and receiving inputs, in the order of their first use. */
  readonly inferredInputs: readonly Slot[];
  readonly reservations: readonly CoinReservation[];
  readonly commands: TypedCommand[];
}

export function valueSlot(type: RuntimeType, source: SlotSource, argument?: Argument): Slot {
  return { type, reference: undefined, source, argument };
}

export function movedArgument(index: number, slot: Slot): TypedArgument {
  return { index, slot, use: 'move', type: slot.type, reference: undefined };
}

/** The one call that may take the gas coin by value. */
export function isSendFunds(operation: Operation): boolean {
  if (operation.kind !== 'MoveCall') return false;
  const { module, name } = operation.callee.definition.handle;
  return name === 'send_funds' && module.name === 'coin' && module.address === SUI_FRAMEWORK;
}

/** The last use of each slot that is used at all. */
export function lastUses(commands: readonly TypedCommand[]): Map<Slot, TypedArgument> {
  const uses = new Map<Slot, TypedArgument>();
  for (const command of commands) for (const argument of command.arguments) uses.set(argument.slot, argument);
  return uses;
}
