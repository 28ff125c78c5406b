import { digestToBytes } from '../types/digest.js';
import type { EpochContext } from '../types/epoch.js';
import type { Transaction } from '../types/transaction.js';
import type { TransactionContext } from './ptb/index.js';

export function contextOf({ data, digest }: Transaction, epoch: EpochContext): TransactionContext {
  return {
    sender: data.sender,
    sponsor: data.gas.owner === data.sender ? undefined : data.gas.owner,
    digest: digestToBytes(digest),
    epoch: BigInt(epoch.epoch),
    epochTimestampMs: BigInt(epoch.startTimestampMs),
    referenceGasPrice: epoch.referenceGasPrice,
    gasPrice: data.gas.price,
    gasBudget: data.gas.budget,
    isStrict: epoch.isStrict,
    idsCreated: 0,
  };
}
