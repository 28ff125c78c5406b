import type { EpochContext } from '../../types/epoch.js';
import { coinTypeOf, isSui } from '../../types/framework-types.js';
import { TRANSACTION_LIMITS } from '../../types/protocol.js';
import { reject } from '../../types/rejection.js';
import type { StateReader } from '../../types/state.js';
import type { Transaction } from '../../types/transaction.js';
import { encodeSignedTransaction } from '../../types/transaction-bcs.js';
import type { TypeTag } from '../../types/type-tag.js';
import { findSpendingDenial } from '../deny-list.js';
import { checkExpiration } from './expiration.js';
import { checkGasData } from './gas.js';
import { type Inputs, loadInputs } from './inputs.js';
import { checkProgram } from './program.js';
import { checkWithdrawals, type Withdrawals } from './withdrawals.js';

export interface CheckedTransaction extends Withdrawals {
  readonly inputs: Inputs;
}

export interface CheckOptions {
  /** False for a simulation, which skips what a validator checks only when it signs. */
  readonly signing: boolean;
  readonly ownership: boolean;
  /** Holds the address balances that withdrawals may count on. */
  readonly settled: StateReader;
}

function checkSize(transaction: Transaction): void {
  const { maxSize } = TRANSACTION_LIMITS;
  const size = encodeSignedTransaction(transaction).length;
  if (size <= maxSize) return;
  reject({
    kind: 'SizeLimitExceeded',
    limit: `serialized transaction size exceeded maximum of ${maxSize}`,
    value: String(size),
  });
}

/** Only coins and address balances count: the deny list does not look inside other objects. */
function spentCoinTypes({ inputs, reserved }: CheckedTransaction): TypeTag[] {
  return [
    ...[...inputs.objects.values(), ...inputs.receivable].flatMap((object) => coinTypeOf(object.type) ?? []),
    ...[...reserved.values()].map(({ coinType }) => coinType),
  ].filter((coinType) => !isSui(coinType));
}

/** All that Sui checks before it runs a transaction, but for signatures. Throws `TransactionRejected`. */
export function checkTransaction(
  state: StateReader,
  epoch: EpochContext,
  transaction: Transaction,
  options: CheckOptions,
): CheckedTransaction {
  const { data } = transaction;
  if (data.kind.kind !== 'ProgrammableTransaction') {
    reject({ kind: 'Unsupported', error: 'SenderSignedData must not contain system transaction' });
  }
  if (options.signing) checkSize(transaction);
  checkExpiration(data.expiration, epoch);
  if (options.signing && state.remnants?.hasRun(transaction.digest, epoch.epoch))
    reject({ kind: 'TransactionAlreadyExecuted', digest: transaction.digest });
  checkGasData(data, epoch);
  checkProgram(data.kind);
  const { program, coinReservations, reserved } = checkWithdrawals(options.settled, epoch, data, data.kind);
  const inputs = loadInputs(state, epoch, data, program, options.ownership);
  const checked = { program, coinReservations, reserved, inputs };
  const denial = options.signing && findSpendingDenial(state, data.sender, spentCoinTypes(checked));
  return denial ? reject(denial) : checked;
}
