import { executeSystemTransaction } from '../../execution/index.js';
import { ACCUMULATOR_ROOT_ID, type Address, type ObjectId, SUI_FRAMEWORK } from '../../types/address.js';
import type { Effects } from '../../types/effects.js';
import type { EpochContext } from '../../types/epoch.js';
import { balanceOf, SUI_TYPE } from '../../types/framework-types.js';
import type { Outcome } from '../../types/outcome.js';
import type { StateReader } from '../../types/state.js';
import type { Argument } from '../../types/transaction.js';
import { sealSystemTransaction } from '../../types/transaction-bcs.js';
import { type TypeTag, typesEqual } from '../../types/type-tag.js';
import { ProgramBuilder } from '../program-builder.js';
import { fieldsOf, systemObject } from './system-objects.js';

/** All that a batch of transactions did to one address balance. */
interface Flow {
  readonly fieldId: ObjectId;
  readonly address: Address;
  readonly type: TypeTag;
  Merge: bigint;
  Split: bigint;
}

const SUI_BALANCE = balanceOf(SUI_TYPE);

function collectFlows(batch: readonly Effects[]): Flow[] {
  const flows = new Map<ObjectId, Flow>();
  for (const { changedObjects } of batch) {
    for (const { id, output } of changedObjects) {
      if (output?.kind !== 'AccumulatorWrite') continue;
      const { address, type, operation, amount } = output;
      const flow = flows.get(id) ?? { fieldId: id, address, type, Merge: 0n, Split: 0n };
      flow[operation] += amount;
      flows.set(id, flow);
    }
  }
  return [...flows.values()]
    .filter((flow) => flow.Merge !== flow.Split)
    .sort((left, right) => (left.fieldId < right.fieldId ? -1 : 1));
}

function settledBalance(state: StateReader, fieldId: ObjectId): bigint {
  const field = state.getObject(fieldId);
  if (field?.kind !== 'move') return 0n;
  const reader = fieldsOf(field);
  reader.address();
  return reader.u128();
}

/** Writes the batch's deposits and withdrawals into the fields of 0xacc; `undefined` if it changes none. */
export function settleAccumulators(
  state: StateReader,
  epoch: EpochContext,
  checkpoint: number,
  batch: readonly Effects[],
): Outcome | undefined {
  const flows = collectFlows(batch);
  if (flows.length === 0) return undefined;

  const rootObject = systemObject(state, ACCUMULATOR_ROOT_ID);
  const program = new ProgramBuilder();
  const root = program.object(rootObject);
  const call = (target: `${string}::${string}`, types: TypeTag[], ...args: Argument[]): Argument =>
    program.call(SUI_FRAMEWORK, target, types, root, ...args);
  const u64s = (...values: (bigint | number)[]): Argument[] => values.map((value) => program.u64(value));
  const u128 = (value: bigint): Argument => program.pure((writer) => writer.u128(value > 0n ? value : 0n));

  const suiFlows = flows.filter(({ type }) => typesEqual(type, SUI_BALANCE));
  const deposited = suiFlows.reduce((sum, flow) => sum + flow.Merge, 0n);
  const withdrawn = suiFlows.reduce((sum, flow) => sum + flow.Split, 0n);
  // The root's version stands in for Sui's index, and tells the settlements of one checkpoint apart.
  const identity = u64s(epoch.epoch, checkpoint, rootObject.version);
  call('accumulator_settlement::settlement_prologue', [], ...identity, ...u64s(deposited, withdrawn));

  let [created, destroyed] = [0, 0];
  for (const { fieldId, address, type, Merge, Split } of flows) {
    const net = Merge - Split;
    call('accumulator_settlement::settle_u128', [type], program.address(address), u128(net), u128(-net));
    const before = settledBalance(state, fieldId);
    if (before === 0n) created++;
    else if (before + net === 0n) destroyed++;
  }
  if (created !== destroyed) {
    call('accumulator_metadata::record_accumulator_object_changes', [], ...u64s(created, destroyed));
  }

  const transaction = sealSystemTransaction({ kind: 'ProgrammableSystemTransaction', ...program });
  return executeSystemTransaction(state, epoch, transaction, (session) => session.run(program));
}
