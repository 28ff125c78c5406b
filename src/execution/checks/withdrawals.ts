import { ADDRESS_LENGTH, type Address, addressFromBytes, type ObjectId } from '../../types/address.js';
import type { EpochContext } from '../../types/epoch.js';
import { addressBalanceCoinTypeOf, SUI_TYPE } from '../../types/framework-types.js';
import type { ObjectRef } from '../../types/object.js';
import { addressBalanceId } from '../../types/object-id.js';
import { TRANSACTION_LIMITS } from '../../types/protocol.js';
import { reject } from '../../types/rejection.js';
import type { StateReader } from '../../types/state.js';
import type { Input, Program, TransactionData } from '../../types/transaction.js';
import { shortType, type TypeTag } from '../../types/type-tag.js';
import { readBalanceField } from '../address-balances.js';
import { parseCoinReservation } from '../coin-reservations.js';

type WithdrawalInput = Extract<Input, { kind: 'FundsWithdrawal' }>;

export interface Reservation {
  readonly owner: Address;
  readonly coinType: TypeTag;
  readonly amount: bigint;
}

export interface Withdrawals {
  /** With each coin reservation turned into the withdrawal it stands for. */
  readonly program: Program;
  /** The inputs that were turned. */
  readonly coinReservations: ReadonlySet<number>;
  /** The most that may leave each address balance, gas included, by the ID of its field. */
  readonly reserved: ReadonlyMap<ObjectId, Reservation>;
}

const MAX_U64 = 2n ** 64n - 1n;

function refuse(error: string): never {
  reject({ kind: 'InvalidWithdrawReservation', error });
}

function checkWithdrawal({ source, amount }: WithdrawalInput): void {
  if (source.kind === 'Sponsor') refuse('Explicit sponsor withdrawals are not yet supported');
  if (source.kind === 'SenderAllowance') {
    reject({ kind: 'Unsupported', error: 'Allowance withdrawals are not enabled' });
  }
  if (amount === 0n) refuse('Balance withdraw reservation amount must be non-zero');
}

function resolveCoinReservation(
  state: StateReader,
  epoch: EpochContext,
  sender: Address,
  ref: ObjectRef,
): WithdrawalInput | undefined {
  const reservation = parseCoinReservation(ref, epoch.chain);
  if (!reservation) return undefined;
  if (reservation.epoch !== epoch.epoch && reservation.epoch + 1 !== epoch.epoch) {
    reject({ kind: 'TransactionExpired' });
  }
  const subject = `coin reservation object id ${reservation.balanceId}`;
  const field = state.getObject(reservation.balanceId) ?? refuse(`${subject} not found`);
  const coinType = field.kind === 'move' ? addressBalanceCoinTypeOf(field.type) : undefined;
  if (field.kind !== 'move' || !coinType) refuse(`${subject} is not a balance accumulator field`);
  const owner = addressFromBytes(field.contents.subarray(ADDRESS_LENGTH, 2 * ADDRESS_LENGTH));
  if (owner !== sender) refuse(`${subject} is owned by ${owner}, not sender ${sender}`);
  return { kind: 'FundsWithdrawal', amount: reservation.amount, coinType, source: { kind: 'Sender' } };
}

function totalByBalance(reservations: readonly Reservation[]): Map<ObjectId, Reservation> {
  const totals = new Map<ObjectId, Reservation>();
  for (const { owner, coinType, amount } of reservations) {
    const id = addressBalanceId(owner, coinType);
    const total = amount + (totals.get(id)?.amount ?? 0n);
    if (total > MAX_U64) refuse('Balance withdraw reservation overflow');
    totals.set(id, { owner, coinType, amount: total });
  }
  return totals;
}

function checkAvailable(state: StateReader, reserved: ReadonlyMap<ObjectId, Reservation>): void {
  for (const [id, { owner, coinType, amount }] of [...reserved].sort(([a], [b]) => (a < b ? -1 : 1))) {
    const available = readBalanceField(state, id);
    if (available >= amount) continue;
    refuse(
      `Insufficient address balance of coin type ${shortType(coinType)} for address ${owner}: the transaction requires ${amount} but only ${available} is available. Note that the address balance does not include funds held in Coin objects owned by the address; to spend those funds, use the Coin objects directly as transaction inputs.`,
    );
  }
}

/** Checks all that the transaction may take from address balances against what they hold. */
export function checkWithdrawals(
  state: StateReader,
  epoch: EpochContext,
  { sender, gas }: TransactionData,
  program: Program,
): Withdrawals {
  const coinReservations = new Set<number>();
  const inputs = program.inputs.map((input, index) => {
    const withdrawal =
      input.kind === 'ImmOrOwnedObject' ? resolveCoinReservation(state, epoch, sender, input.ref) : undefined;
    if (withdrawal) coinReservations.add(index);
    return withdrawal ?? input;
  });
  const withdrawals = [
    ...inputs.filter((input) => input.kind === 'FundsWithdrawal'),
    ...gas.payment.flatMap((ref) => resolveCoinReservation(state, epoch, sender, ref) ?? []),
  ];
  withdrawals.forEach(checkWithdrawal);

  const reservations = withdrawals.map(({ coinType, amount }) => ({ owner: sender, coinType, amount }));
  if (gas.payment.length === 0)
    reservations.push({ owner: gas.owner, coinType: SUI_TYPE, amount: gas.budget });
  if (reservations.length > TRANSACTION_LIMITS.maxWithdrawals) {
    refuse(`Maximum number of balance withdraw reservations is ${TRANSACTION_LIMITS.maxWithdrawals}`);
  }
  const reserved = totalByBalance(reservations);
  checkAvailable(state, reserved);
  return { program: { inputs, commands: program.commands }, coinReservations, reserved };
}
