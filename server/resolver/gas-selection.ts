import {
  coinReservationRef,
  MOCK_GAS_COIN_ID,
  parseCoinReservation,
  readAddressBalance,
} from '../../src/execution/index.js';
import type { ChainNode } from '../../src/node/node.js';
import { filtered, takePage } from '../../src/queries/page.js';
import { encodeBcs } from '../../src/types/bcs-writer.js';
import { asBuffer } from '../../src/types/bytes.js';
import { argumentsOf } from '../../src/types/commands.js';
import { blake2b256 } from '../../src/types/digest.js';
import { netGas } from '../../src/types/effects.js';
import { GAS_COIN_TYPE, isSui, SUI_TYPE } from '../../src/types/framework-types.js';
import { coinValue, type MoveObject, refOf } from '../../src/types/object.js';
import { addressBalanceId } from '../../src/types/object-id.js';
import type { Outcome } from '../../src/types/outcome.js';
import { GAS, TRANSACTION_LIMITS } from '../../src/types/protocol.js';
import {
  type Expiration,
  inputObjectId,
  programOf,
  type TransactionData,
} from '../../src/types/transaction.js';
import { sealTransaction } from '../../src/types/transaction-bcs.js';
import { canonicalType } from '../../src/types/type-tag.js';
import { ResolutionError } from './resolution-error.js';

// In gas units.
export const SAFETY_MARGIN = 1000n;
const ROUNDING_STEP = 1000;
const GAS_COIN_BYTES = 40;

const noncesDrawn = new WeakMap<ChainNode, number>();

export function larger(left: bigint, right: bigint): bigint {
  return left > right ? left : right;
}

export function withinMaxBudget(budget: bigint): bigint {
  return budget < GAS.maxBudget ? budget : GAS.maxBudget;
}

/** What Sui adds for reading the gas coins beyond the one that the estimate ran with. */
function extraCoinsCost(node: ChainNode, coinCount: number): bigint {
  const units = Math.max(0, coinCount - 1) * GAS_COIN_BYTES * GAS.readCostPerByte;
  return BigInt(Math.ceil(units / ROUNDING_STEP) * ROUNDING_STEP) * node.epoch.referenceGasPrice;
}

/** Runs the transaction on a made-up coin, to see what it costs. */
export function trialRun(node: ChainNode, data: TransactionData): Outcome {
  return node.simulate(
    sealTransaction({ ...data, gas: { ...data.gas, payment: [], budget: GAS.maxBudget } }),
  );
}

/** A full node's estimate. `data.gas.budget` is the most that it may come to. */
export function withEstimatedBudget(node: ChainNode, data: TransactionData): TransactionData {
  const { gas } = data;
  const trial = trialRun(node, data);
  const { gasUsed } = trial.effects;
  const net = netGas(gasUsed) - (trial.written.get(MOCK_GAS_COIN_ID)?.storageRebate ?? 0n);
  const budget = withinMaxBudget(
    larger(net, gasUsed.computationCost) +
      extraCoinsCost(node, gas.payment.length) +
      SAFETY_MARGIN * node.epoch.referenceGasPrice,
  );
  if (budget <= gas.budget) return { ...data, gas: { ...gas, budget } };
  throw new ResolutionError(
    `Insufficient gas balance to cover estimated transaction cost. Available gas balance: ${gas.budget} MIST. Estimated gas budget required: ${budget} MIST`,
  );
}

/** Sui's nonce is random. Ours differs at every call too, but repeats when the same calls are replayed. */
function drawNonce(node: ChainNode): number {
  const count = noncesDrawn.get(node) ?? 0;
  noncesDrawn.set(node, count + 1);
  const seed = encodeBcs((writer) => writer.u64(node.ledger.transactions.length).u64(count));
  return asBuffer(blake2b256(seed)).readUInt32LE();
}

/** An address balance has no version that stops a replay, so a nonce must. */
export function replayProtected(node: ChainNode, expiration: Expiration): Expiration {
  if (expiration.kind !== 'None') return expiration;
  const epoch = BigInt(node.epoch.epoch);
  return {
    kind: 'ValidDuring',
    minEpoch: epoch,
    maxEpoch: epoch + 1n,
    minTimestamp: undefined,
    maxTimestamp: undefined,
    chain: node.epoch.chain,
    nonce: drawNonce(node),
  };
}

/** The gas owner's SUI address balance, less what the inputs withdraw from it. */
function freeAddressBalance(node: ChainNode, { kind, sender, gas }: TransactionData): bigint {
  const balanceId = addressBalanceId(gas.owner, SUI_TYPE);
  let free = readAddressBalance(node.ledger, gas.owner, SUI_TYPE);
  for (const input of programOf(kind)?.inputs ?? []) {
    if (input.kind === 'FundsWithdrawal' && isSui(input.coinType) && sender === gas.owner)
      free -= input.amount;
    const reservation =
      input.kind === 'ImmOrOwnedObject' && parseCoinReservation(input.ref, node.epoch.chain);
    if (reservation && reservation.balanceId === balanceId) free -= reservation.amount;
  }
  return free > 0n ? free : 0n;
}

/** Sui takes every coin it can, the largest first, and not just enough of them. */
function spareCoins(node: ChainNode, { kind, gas }: TransactionData): MoveObject[] {
  const inputIds = new Set(programOf(kind)?.inputs.map(inputObjectId));
  const coins = filtered(
    node.ledger.objects.ownedByType(gas.owner, canonicalType(GAS_COIN_TYPE)),
    ({ id, owner }) => owner.kind === 'address' && !inputIds.has(id),
  );
  return takePage(coins, TRANSACTION_LIMITS.maxGasPaymentObjects).items;
}

export function usesGasCoin({ kind }: TransactionData): boolean {
  const commands = programOf(kind)?.commands ?? [];
  return commands.some((command) => argumentsOf(command).some((argument) => argument.kind === 'GasCoin'));
}

/** The largest budget that `withSelectedGas` can find a payment for. */
export function spareSui(node: ChainNode, data: TransactionData): bigint {
  const inCoins = spareCoins(node, data).reduce((sum, coin) => sum + coinValue(coin), 0n);
  const balance = freeAddressBalance(node, data);
  return usesGasCoin(data) ? inCoins + balance : larger(inCoins, balance);
}

/** Pays from the address balance if that will do, and otherwise with coins. */
export function withSelectedGas(
  node: ChainNode,
  data: TransactionData,
  isEstimate: boolean,
): TransactionData {
  const { owner } = data.gas;
  const spendsGasCoin = usesGasCoin(data);
  const balance = freeAddressBalance(node, data);
  if (!spendsGasCoin && balance > 0n && balance >= data.gas.budget)
    return { ...data, expiration: replayProtected(node, data.expiration) };

  const coins = spareCoins(node, data);
  const reserved = spendsGasCoin ? balance : 0n;
  const budget = isEstimate
    ? withinMaxBudget(data.gas.budget + extraCoinsCost(node, coins.length))
    : data.gas.budget;
  if (coins.reduce((sum, coin) => sum + coinValue(coin), reserved) < budget) {
    throw new ResolutionError(
      `Unable to perform gas selection due to insufficient SUI balance (in address balance or coins) for account ${owner} to satisfy required budget ${budget}.`,
    );
  }
  const gas = { ...data.gas, payment: coins.map(refOf), budget };
  if (reserved === 0n) return { ...data, gas };
  // The commands can then spend the address balance through the gas coin too.
  const { epoch, chain } = node.epoch;
  const balanceId = addressBalanceId(owner, SUI_TYPE);
  gas.payment.unshift(coinReservationRef({ balanceId, amount: reserved, epoch }, 0n, chain));
  return { ...data, gas, expiration: replayProtected(node, data.expiration) };
}
