import type { ObjectId } from '../types/address.js';
import { encodeBcs } from '../types/bcs-writer.js';
import { ZERO_DIGEST } from '../types/digest.js';
import type { EpochContext } from '../types/epoch.js';
import { GAS_COIN_TYPE, MIST_PER_SUI } from '../types/framework-types.js';
import { type MoveObject, refOf } from '../types/object.js';
import { sealObject } from '../types/object-bcs.js';
import type { Outcome } from '../types/outcome.js';
import { overlayState, type StateReader } from '../types/state.js';
import type { Transaction } from '../types/transaction.js';
import { sealTransaction } from '../types/transaction-bcs.js';
import type { HitCounter, Tracer } from '../vm/index.js';
import { isGasless } from './checks/gas.js';
import { checkTransaction } from './checks/index.js';
import { checkSuiConserved } from './conservation.js';
import { withOldInputs } from './old-inputs.js';
import { UserTransaction } from './user-transaction.js';

export interface ExecutionOptions {
  /** Skips what Sui checks only when a transaction is submitted: its size and the deny list for senders. */
  readonly simulate?: boolean | undefined;
  /** Makes up a gas coin when there is no payment, in place of the address balance. Follows `simulate`. */
  readonly mockGas?: boolean | undefined;
  /** What the made-up coin holds, if not Sui's billion SUI. */
  readonly mockGasValue?: bigint | undefined;
  /** False is dev-inspect: anyone's objects may be used, and any function called. Implies `simulate`. */
  readonly checks?: boolean | undefined;
  readonly commandOutputs?: boolean | undefined;
  readonly trace?: Tracer | undefined;
  readonly counter?: HitCounter | undefined;
  /** What the full node has, if that is less than the state: its settled address balances and its old versions. */
  readonly seen?: StateReader | undefined;
  /** Consensus cancelled the transaction, because these shared inputs of it were too busy. */
  readonly congested?: readonly ObjectId[] | undefined;
}

export const MOCK_GAS_COIN_ID: ObjectId = `0x${'f'.repeat(64)}`;
const MOCK_GAS_COIN_VALUE = 1_000_000_000n * MIST_PER_SUI;

function mockGasCoin({ data }: Transaction, value = MOCK_GAS_COIN_VALUE): MoveObject {
  return sealObject({
    kind: 'move',
    id: MOCK_GAS_COIN_ID,
    version: 1n,
    type: GAS_COIN_TYPE,
    hasPublicTransfer: true,
    contents: encodeBcs((writer) => writer.address(MOCK_GAS_COIN_ID).u64(value)),
    owner: { kind: 'address', address: data.gas.owner },
    previousTransaction: ZERO_DIGEST,
    storageRebate: 0n,
  });
}

/**
 * Runs a user's transaction and writes nothing. Signatures are left to `verifySignatures`. Throws
 * `TransactionRejected` when Sui would not run it; any other error is a fault of this node.
 */
export function executeTransaction(
  latest: StateReader,
  epoch: EpochContext,
  transaction: Transaction,
  options: ExecutionOptions = {},
): Outcome {
  const { data, signatures } = transaction;
  const checks = options.checks ?? true;
  const simulate = !checks || (options.simulate ?? false);
  if ((options.mockGas ?? simulate) && data.gas.payment.length === 0 && !isGasless(data.gas)) {
    const coin = mockGasCoin(transaction, options.mockGasValue);
    const paid = sealTransaction({ ...data, gas: { ...data.gas, payment: [refOf(coin)] } }, signatures);
    return executeTransaction(overlayState(latest, [coin]), epoch, paid, options);
  }
  const state = simulate ? withOldInputs(latest, options.seen ?? latest, data) : latest;
  const checked = checkTransaction(state, epoch, transaction, {
    signing: !simulate,
    ownership: checks,
    settled: options.seen ?? state,
  });
  const run = new UserTransaction(state, epoch, transaction, checked, options.congested);
  const lostRace = options.seen && !simulate ? run.refuseSpentFunds() : undefined;
  const outcome =
    lostRace ??
    run.execute({
      mode: checks ? 'normal' : 'unchecked',
      wantsCommandOutputs: options.commandOutputs,
      trace: options.trace,
      counter: options.counter,
    });
  // Without checks a program can make a balance out of plain bytes.
  if (checks) checkSuiConserved(outcome);
  return outcome;
}
