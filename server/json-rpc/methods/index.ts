import { openRpcDocument } from '../document.js';
import { builderMethods } from './builders.js';
import { chainMethods } from './chain.js';
import { coinMethods } from './coins.js';
import type { Methods } from './context.js';
import { controlMethods } from './controls.js';
import { eventMethods } from './events.js';
import { executionMethods } from './execution.js';
import { identityMethods } from './identity.js';
import { moveMethods } from './move.js';
import { objectMethods } from './objects.js';
import { isJsonTransaction, plainTransactionMethods } from './plain-transactions.js';
import { sourceMethods } from './sources.js';
import { subscriptionMethods } from './subscriptions.js';
import { transactionMethods } from './transactions.js';

export const METHODS: Methods = {
  ...executionMethods,
  ...plainTransactionMethods,
  ...transactionMethods,
  ...objectMethods,
  ...coinMethods,
  ...eventMethods,
  ...subscriptionMethods,
  ...moveMethods,
  ...chainMethods,
  ...builderMethods,
  ...controlMethods,
  ...sourceMethods,
  ...identityMethods,
  'rpc.discover': openRpcDocument,
};

export const ALIASES: ReadonlyMap<string, string> = new Map([
  ['executeTransaction', 'sui_executeTransactionBlock'],
  ['getObject', 'sui_getObject'],
  ['queryEvents', 'suix_queryEvents'],
  ['getCurrency', 'suix_getCurrency'],
]);

/** The method that a request reaches. With JSON in place of bytes, `executeTransaction` is a control. */
export function methodOf({ method, params }: { method: string; params?: unknown }): string {
  if (method === 'executeTransaction' && isJsonTransaction(params)) return 'mock_runTransaction';
  return ALIASES.get(method) ?? method;
}

/** Whatever is not under one of Sui's prefixes, so that a new method is guarded from the start. */
export function isControl(method: string): boolean {
  return Object.hasOwn(METHODS, method) && !/^(suix?_|unsafe_|rpc\.discover$)/.test(method);
}
