import { ZERO_ADDRESS } from '../../../src/types/address.js';
import type { Expiration, GasData, Transaction } from '../../../src/types/transaction.js';
import { pagedList } from '../connection.js';
import { transactionJson } from '../proto.js';
import type { Resolvers, ResolverTable } from '../resolver.js';
import type { Scope, Scoped } from '../scope.js';
import { signerSource, sourceByRef, type TransactionSource } from '../sources.js';
import { nodeId } from './node-id.js';
import { kindSource } from './transaction-kind.js';

function fromTransaction(
  read: (transaction: Transaction, scope: Scope) => unknown,
): (source: TransactionSource) => unknown {
  return ({ scope, contents }) => contents && read(contents.transaction, scope);
}

function lastEpochOf(expiration: Expiration): bigint | undefined {
  if (expiration.kind === 'None') return undefined;
  return expiration.kind === 'Epoch' ? expiration.epoch : expiration.maxEpoch;
}

const transactionFields: Resolvers<TransactionSource> = {
  id: ({ digest }) => nodeId('Transaction', (writer) => writer.digest(digest)),
  digest: ({ digest }) => digest,
  effects: (source) => source,
  sender: fromTransaction(({ data }, scope) => signerSource(scope, data.sender)),
  gasInput: fromTransaction(({ data }, scope) => ({ scope, ...data.gas })),
  kind: fromTransaction(({ data }, scope) => kindSource(scope, data.kind)),
  transactionBcs: fromTransaction(({ bytes }) => bytes),
  transactionJson: fromTransaction(transactionJson),
  signatures: ({ contents }) => contents?.transaction.signatures ?? [],

  expiration: fromTransaction(({ data }, scope) => {
    const epoch = lastEpochOf(data.expiration);
    return epoch === undefined ? undefined : { scope, epoch };
  }),
};

const gasInput: Resolvers<GasData & Scoped> = {
  gasSponsor: ({ scope, owner }) => signerSource(scope, owner),
  gasPrice: ({ price }) => price,
  gasBudget: ({ budget }) => budget,
  gasPayment: pagedList(
    // The coin of a system transaction is a placeholder.
    ({ owner, payment }) => (owner === ZERO_ADDRESS ? [] : payment),
    (ref, { scope }) => sourceByRef(scope, ref),
  ),
};

export const transactionTypes: ResolverTable = { Transaction: transactionFields, GasInput: gasInput };
