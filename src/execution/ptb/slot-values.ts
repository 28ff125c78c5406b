import type { TransactionContext } from '../../natives/sui/transaction-context.js';
import { ZERO_ADDRESS } from '../../types/address.js';
import { BcsError } from '../../types/bcs-reader.js';
import { shortType } from '../../types/type-tag.js';
import {
  abstractSize,
  bytesToVector,
  copyValue,
  deserializeValue,
  type GasMeter,
  type HostBudget,
  type MoveValue,
  Reference,
  type RuntimeType,
} from '../../vm/index.js';
import { failure } from './failures.js';
import type { Slot, TypedArgument } from './typed-program.js';

const REFERENCE_SIZE = 8;

/** Only where checks are off can the bytes be wrong, and Sui then reports a broken invariant. */
function readPure(type: RuntimeType, bytes: Uint8Array, budget: HostBudget): MoveValue {
  try {
    return deserializeValue(type, bytes, budget);
  } catch (error) {
    if (!(error instanceof BcsError)) throw error;
    const message = `The pure input is not a valid ${shortType(type.tag)}: ${error.message}`;
    throw failure({ kind: 'InvariantViolation' }, message);
  }
}

function contextValue(type: RuntimeType, context: TransactionContext): MoveValue {
  const digest = bytesToVector(context.digest);
  const functions = type.datatype?.definingPackage.findModule('tx_context')?.functionsByName;
  // Natives supply all but the digest.
  if (functions?.has('native_sender')) return [ZERO_ADDRESS, digest, 0n, 0n, 0n];
  // Before protocol 78, which a fork or a replay can meet, Move read these fields and counted the IDs itself.
  const fields = [context.sender, digest, context.epoch, context.epochTimestampMs];
  return Object.defineProperty(fields, fields.length, {
    enumerable: true,
    get: () => BigInt(context.idsCreated),
    set(count: bigint) {
      context.idsCreated = Number(count);
    },
  });
}

/** The values in a running program's slots. Using them costs what using a function's locals does. */
export class SlotValues {
  /** A cell is empty once its value has been moved. */
  readonly #cells = new Map<Slot, MoveValue[]>();

  constructor(
    readonly meter: GasMeter,
    readonly context: TransactionContext,
  ) {}

  set(slot: Slot, value: MoveValue): void {
    this.#cells.set(slot, [value]);
  }

  /** Brings an input into its slot. */
  load(slot: Slot): MoveValue[] {
    const value = this.#initialValue(slot);
    if (slot.source.kind !== 'txContext') this.meter.charge(2, 1, abstractSize(slot.type, value));
    const cell = [value];
    this.#cells.set(slot, cell);
    return cell;
  }

  /** What is in the slot now, seen through a reference. `undefined` once it has been moved. */
  peek(slot: Slot): MoveValue | undefined {
    const held = this.#cells.get(slot)?.[0];
    return held instanceof Reference ? held.value : held;
  }

  take({ slot, use, reference }: Pick<TypedArgument, 'slot' | 'use' | 'reference'>): MoveValue {
    const cell = this.#cells.get(slot) ?? this.load(slot);
    const held = (use === 'move' ? cell.pop() : cell[0]) as MoveValue;
    if (reference || (use === 'move' && !slot.reference)) {
      this.meter.charge(1, 1, REFERENCE_SIZE);
      if (reference === 'mutable') return use === 'borrow' ? new Reference(cell, 0) : held;
      return held instanceof Reference ? held.value : held;
    }
    const value = held instanceof Reference ? held.value : held;
    this.meter.charge(1, 1, abstractSize(slot.type, value));
    return copyValue(value, this.meter.host);
  }

  #initialValue({ source, type }: Slot): MoveValue {
    switch (source.kind) {
      case 'txContext':
        return contextValue(type, this.context);
      case 'object':
        return deserializeValue(type, source.object.contents, this.meter.host);
      case 'pure':
        return readPure(type, source.bytes, this.meter.host);
      case 'receiving':
        return [[source.ref.id], source.ref.version];
      case 'withdrawal':
        return [source.owner, source.limit];
      default:
        throw new TypeError(`A ${source.kind} slot was used before it had a value`);
    }
  }
}
