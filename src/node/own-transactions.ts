import { withoutPartyCoins } from '../ledger/balances.js';
import type { TransactionRecord } from '../ledger/records.js';
import { locateFailure } from '../sources/failure.js';
import { causeOf, stackText } from '../sources/failure-text.js';
import type { Address, ObjectId } from '../types/address.js';
import { GAS_COIN_TYPE, MIST_PER_SUI, SUI_TYPE } from '../types/framework-types.js';
import { coinValue, type MoveObject, refOf, type SuiObject } from '../types/object.js';
import type { Program } from '../types/transaction.js';
import { sealTransaction } from '../types/transaction-bcs.js';
import { canonicalType } from '../types/type-tag.js';
import { ControlError } from './control-error.js';
import type { ChainNode } from './node.js';
import { ProgramBuilder } from './program-builder.js';

// Transactions that the library and the fixtures send in a user's name.

const BUDGET = 50n * MIST_PER_SUI;
export const GAS_GIFT = 1000n * MIST_PER_SUI;

function richestCoin(node: ChainNode, owner: Address): MoveObject | undefined {
  for (const coin of node.ledger.objects.ownedByType(owner, canonicalType(GAS_COIN_TYPE))) {
    if (coin.owner.kind === 'address') return coin;
  }
  return undefined;
}

/** A sender with no SUI at all gets some from the faucet, since tests of Move logic do not care about gas. */
export function ensureGas(node: ChainNode, sender: Address): TransactionRecord | undefined {
  const { coinBalance, addressBalance } = withoutPartyCoins(node.ledger.objects.holding(sender, SUI_TYPE));
  return coinBalance + addressBalance === 0n ? node.paySui(sender, [GAS_GIFT]) : undefined;
}

/** The faucet pays the gas, so the sender's coins stay exactly as they were declared. Throws if it fails. */
export function runSponsored(
  node: ChainNode,
  sender: Address,
  { inputs, commands }: Program,
): TransactionRecord {
  const coin = richestCoin(node, node.faucetAddress);
  if (!coin || coinValue(coin) < BUDGET)
    throw new ControlError('The faucet has too little SUI left to pay for gas');
  const record = node.executeUnsigned(
    sealTransaction({
      kind: { kind: 'ProgrammableTransaction', inputs, commands },
      sender,
      gas: {
        payment: [refOf(coin)],
        owner: node.faucetAddress,
        price: node.epoch.referenceGasPrice,
        budget: BUDGET,
      },
      expiration: { kind: 'None' },
    }),
  );
  const failure = locateFailure(node.ledger, record);
  if (!failure) return record;
  throw new ControlError(
    `Transaction ${record.transaction.digest} failed: ${causeOf(failure)}${stackText(failure)}`,
  );
}

export interface PackageCode {
  /** In base64. */
  readonly modules: readonly string[];
  readonly dependencies: readonly ObjectId[];
}

/** The sender gets the UpgradeCap. */
export function publishCode(
  node: ChainNode,
  sender: Address,
  code: PackageCode,
): { packageId: ObjectId; record: TransactionRecord } {
  const program = new ProgramBuilder();
  const modules = code.modules.map((module) => Buffer.from(module, 'base64'));
  program.transfer([program.command({ kind: 'Publish', modules, dependencies: code.dependencies })], sender);
  const record = runSponsored(node, sender, program);
  return { packageId: (record.written.find(({ kind }) => kind === 'package') as SuiObject).id, record };
}

export function createdBy({ effects, written }: TransactionRecord): MoveObject[] {
  const created = new Set(
    effects.changedObjects.filter((change) => change.idOperation === 'Created').map(({ id }) => id),
  );
  return written.filter((object): object is MoveObject => object.kind === 'move' && created.has(object.id));
}
