import type { SuiTransactionBlockResponse } from '@mysten/sui/jsonRpc';
import type { Transaction } from '@mysten/sui/transactions';
import type { PlainTransaction } from '../resolver/plain-types.js';
import type { CreatedObjects } from './objects.js';

/** A `Transaction` of any SDK version. TypeScript would tell their classes apart by the private members. */
export interface SdkTransaction {
  getData(): unknown;
  setSender(sender: string): void;
  addBuildPlugin(plugin: never): void;
  build(options?: never): Promise<Uint8Array>;
}

/** A `Transaction`, a function that fills one, the text of its `toJSON()`, or plain commands. */
export type TransactionSource =
  SdkTransaction | ((transaction: Transaction) => unknown) | PlainTransaction | string;

type Shown = 'transaction' | 'effects' | 'events' | 'objectChanges' | 'balanceChanges';

export type RunResult = SuiTransactionBlockResponse & {
  [Part in Shown]: NonNullable<SuiTransactionBlockResponse[Part]>;
} & CreatedObjects & {
    /** What the faucet gave a sender who could not pay for gas. */
    readonly topUp?: { readonly amount: string; readonly digest: string };
  };
