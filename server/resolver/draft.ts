import type { TransactionRecord } from '../../src/ledger/records.js';
import type { ChainNode } from '../../src/node/node.js';
import { GAS_GIFT } from '../../src/node/own-transactions.js';
import type { Address } from '../../src/types/address.js';
import { netGas } from '../../src/types/effects.js';
import { MIST_PER_SUI } from '../../src/types/framework-types.js';
import type { Outcome } from '../../src/types/outcome.js';
import type {
  Expiration,
  GasData,
  Program,
  Transaction,
  TransactionData,
} from '../../src/types/transaction.js';
import { sealTransaction } from '../../src/types/transaction-bcs.js';
import {
  larger,
  replayProtected,
  SAFETY_MARGIN,
  spareSui,
  trialRun,
  usesGasCoin,
  withinMaxBudget,
  withSelectedGas,
} from './gas-selection.js';

/** A transaction whose inputs are resolved, and whose gas may still be open. */
export interface Draft {
  readonly sender: Address;
  readonly program: Program;
  /** Where the caller's commands are, if the program has others between them. */
  readonly commandIndexes?: readonly number[];
  readonly gas: Partial<GasData>;
  readonly expiration: Expiration;
}

export interface TopUp {
  readonly amount: bigint;
  /** The faucet's payment. A dry run makes none. */
  readonly record?: TransactionRecord;
}

const BUDGET_AFTER_FAILED_TRIAL = 5n * MIST_PER_SUI;

/** The formula of Sui's SDK. */
function budgetFor(node: ChainNode, data: TransactionData, { effects }: Outcome): bigint {
  const { gasUsed, failure } = effects;
  const cost = larger(gasUsed.computationCost, netGas(gasUsed));
  const budget = withinMaxBudget(cost + SAFETY_MARGIN * data.gas.price);
  if (!failure || usesGasCoin(data) || data.gas.payment.length > 0) return budget;
  // The real run may get further than the trial, as when it draws a random number.
  const spare = spareSui(node, data);
  return larger(budget, spare < BUDGET_AFTER_FAILED_TRIAL ? spare : BUDGET_AFTER_FAILED_TRIAL);
}

/** Everything but the choice of a payment. `trial` is the run that the budget was estimated from. */
function withBudget(node: ChainNode, draft: Draft): { data: TransactionData; trial?: Outcome } {
  const { sender, program, gas, expiration } = draft;
  const { owner = sender, price = node.epoch.referenceGasPrice, payment = [], budget = 0n } = gas;
  const data: TransactionData = {
    kind: { kind: 'ProgrammableTransaction', inputs: program.inputs, commands: program.commands },
    sender,
    gas: { payment, owner, price, budget },
    expiration,
  };
  if (gas.budget !== undefined || price === 0n) return { data };
  const trial = trialRun(node, data);
  return { data: { ...data, gas: { ...data.gas, budget: budgetFor(node, data, trial) } }, trial };
}

/** No payment and no price is how a client asks for a gasless transaction. */
function needsPayment(draft: Draft): boolean {
  return draft.gas.payment === undefined && draft.gas.price !== 0n;
}

function withPayment(node: ChainNode, draft: Draft, data: TransactionData): Transaction {
  if (needsPayment(draft)) return sealTransaction(withSelectedGas(node, data, false));
  if (data.gas.payment.length > 0) return sealTransaction(data);
  return sealTransaction({ ...data, expiration: replayProtected(node, data.expiration) });
}

/** Only gas is topped up: a sender who can pay for that, and not for what the commands spend, fails as on Sui. */
function giftFor(node: ChainNode, draft: Draft, data: TransactionData): bigint | undefined {
  const { owner, budget } = data.gas;
  const isShort = needsPayment(draft) && owner === draft.sender && spareSui(node, data) < budget;
  return isShort ? larger(GAS_GIFT, withinMaxBudget(budget)) : undefined;
}

/** The outcome if the sender had been given `gift`. Throws whatever would refuse the transaction. */
function simulateWithGift(node: ChainNode, data: TransactionData, gift: bigint): Outcome {
  const mockGasValue = spareSui(node, data) + gift;
  return node.simulate(sealTransaction(data), {
    simulate: false,
    mockGas: true,
    mockGasValue,
    commandOutputs: true,
  });
}

/** Ready to sign, with nothing written. */
export function buildDraft(node: ChainNode, draft: Draft): { transaction: Transaction; trial?: Outcome } {
  const { data, trial } = withBudget(node, draft);
  return { transaction: withPayment(node, draft, data), trial };
}

/** What `runDraft` would do, with nothing written. */
export function simulateDraft(node: ChainNode, draft: Draft): { outcome: Outcome; topUp?: TopUp } {
  const { data } = withBudget(node, draft);
  const amount = giftFor(node, draft, data);
  if (amount !== undefined) return { outcome: simulateWithGift(node, data, amount), topUp: { amount } };
  return {
    outcome: node.simulate(withPayment(node, draft, data), { simulate: false, commandOutputs: true }),
  };
}

/** Executes with no signature. */
export function runDraft(node: ChainNode, draft: Draft): { record: TransactionRecord; topUp?: TopUp } {
  const { data } = withBudget(node, draft);
  const amount = giftFor(node, draft, data);
  // A transaction that is refused must leave no gift behind.
  if (amount !== undefined) simulateWithGift(node, data, amount);
  const topUp = amount === undefined ? undefined : { amount, record: node.paySui(draft.sender, [amount]) };
  return { record: node.executeUnsigned(withPayment(node, draft, data)), topUp };
}
