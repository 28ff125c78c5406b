import { readBalanceField } from '../../execution/address-balances.js';
import { executeSystemTransaction } from '../../execution/index.js';
import { ACCUMULATOR_ROOT_ID, type ObjectId, SUI_FRAMEWORK } from '../../types/address.js';
import {
  type AccumulatorWrite,
  type Effects,
  type EventStreamWrite,
  isBalanceWrite,
} from '../../types/effects.js';
import type { EpochContext } from '../../types/epoch.js';
import { commitmentRoot } from '../../types/event-stream.js';
import { balanceOf, SUI_TYPE } from '../../types/framework-types.js';
import type { Outcome } from '../../types/outcome.js';
import type { StateReader } from '../../types/state.js';
import type { Argument } from '../../types/transaction.js';
import { sealSystemTransaction } from '../../types/transaction-bcs.js';
import { type TypeTag, typesEqual } from '../../types/type-tag.js';
import { PackageLoader } from '../../vm/index.js';
import { ProgramBuilder } from '../program-builder.js';
import { systemObject } from './system-objects.js';

/** Where a transaction stands on the chain. */
export interface Place {
  readonly checkpoint: number;
  /** Counted within the checkpoint. */
  readonly transaction: number;
}

interface Update {
  readonly fieldId: ObjectId;
  readonly write: AccumulatorWrite | EventStreamWrite;
}

const SUI_BALANCE = balanceOf(SUI_TYPE);

function updatesOf({ changedObjects }: Effects): Update[] {
  const updates: Update[] = [];
  for (const { id, output } of changedObjects) {
    if (output?.kind !== 'AccumulatorWrite' || (isBalanceWrite(output) && output.amount === 0n)) continue;
    updates.push({ fieldId: id, write: output });
  }
  return updates;
}

function suiMoved(updates: readonly Update[], operation: AccumulatorWrite['operation']): bigint {
  let sum = 0n;
  for (const { write } of updates) {
    if (isBalanceWrite(write) && write.operation === operation && typesEqual(write.type, SUI_BALANCE))
      sum += write.amount;
  }
  return sum;
}

/** Sui's frameworks from before protocol 106 keep no count of the balances. */
function countsBalances(state: StateReader): boolean {
  const module = new PackageLoader(state).getPackage(SUI_FRAMEWORK).findModule('accumulator_metadata');
  return module?.functionsByName.has('record_accumulator_object_changes') ?? false;
}

/** Writes a transaction's deposits, withdrawals and authenticated events into the fields of 0xacc, if it has any. */
export function settleAccumulators(
  state: StateReader,
  epoch: EpochContext,
  place: Place,
  effects: Effects,
): Outcome | undefined {
  const updates = updatesOf(effects);
  if (updates.length === 0) return undefined;

  const rootObject = systemObject(state, ACCUMULATOR_ROOT_ID);
  const program = new ProgramBuilder();
  const root = program.object(rootObject);
  const call = (target: `${string}::${string}`, types: TypeTag[], ...args: Argument[]): Argument =>
    program.call(SUI_FRAMEWORK, target, types, root, ...args);
  const u64s = (...values: (bigint | number)[]): Argument[] => values.map((value) => program.u64(value));
  const u128 = (value: bigint): Argument => program.pure((writer) => writer.u128(value));

  // The root's version stands in for Sui's index, and tells the settlements of one checkpoint apart.
  const identity = u64s(epoch.epoch, place.checkpoint, rootObject.version);
  const sui = u64s(suiMoved(updates, 'Merge'), suiMoved(updates, 'Split'));
  call('accumulator_settlement::settlement_prologue', [], ...identity, ...sui);

  let [created, destroyed] = [0, 0];
  for (const { fieldId, write } of updates) {
    const address = program.address(write.address);
    if (isBalanceWrite(write)) {
      const [merge, split] = write.operation === 'Merge' ? [write.amount, 0n] : [0n, write.amount];
      call('accumulator_settlement::settle_u128', [write.type], address, u128(merge), u128(split));
      const before = readBalanceField(state, fieldId);
      if (before === 0n) created++;
      else if (before === split) destroyed++;
    } else {
      const commitment = commitmentRoot(write.events.map((event) => ({ ...place, ...event })));
      const asU256 = program.pure((writer) => writer.fixedBytes(commitment));
      call(
        'accumulator_settlement::settle_events',
        [],
        address,
        asU256,
        ...u64s(write.events.length, place.checkpoint),
      );
    }
  }
  if (created !== destroyed && countsBalances(state)) {
    call('accumulator_metadata::record_accumulator_object_changes', [], ...u64s(created, destroyed));
  }

  const transaction = sealSystemTransaction({ kind: 'ProgrammableSystemTransaction', ...program });
  return executeSystemTransaction(state, epoch, transaction, (session) => session.run(program));
}
