import { parseSignature } from '../../../src/execution/index.js';
import { BcsError } from '../../../src/types/bcs-reader.js';
import type { CommandOutput, Outcome } from '../../../src/types/outcome.js';
import { TransactionRejected } from '../../../src/types/rejection.js';
import type { Transaction } from '../../../src/types/transaction.js';
import { decodeTransaction } from '../../../src/types/transaction-bcs.js';
import { base64, flag, json, list, optional } from '../arguments.js';
import { badInput } from '../errors.js';
import { execute, simulate } from '../proto.js';
import { properties, type Resolver, type Resolvers, type ResolverTable, takes } from '../resolver.js';
import { executionScope, type Scope, type Scoped } from '../scope.js';
import { transactionSource } from '../sources.js';
import { argumentSource } from './program.js';

function readTransaction(bytes: Uint8Array, signatures: readonly Uint8Array[]): Transaction {
  let transaction: Transaction;
  try {
    transaction = decodeTransaction(bytes, signatures);
  } catch (error) {
    throw error instanceof BcsError
      ? badInput(`Invalid BCS-encoded TransactionData: ${error.message}`)
      : error;
  }
  for (const [index, signature] of signatures.entries()) {
    try {
      parseSignature(signature);
    } catch (error) {
      if (!(error instanceof TransactionRejected)) throw error;
      throw badInput(`Invalid signature format in signature ${index}: ${error.message}`);
    }
  }
  return transaction;
}

function commandResult(scope: Scope, { returnValues, mutatedArguments }: CommandOutput): object {
  return {
    returnValues: returnValues.map((value) => ({ value: { scope, ...value } })),
    mutatedReferences: mutatedArguments.map(({ argument, ...value }) => ({
      argument: argumentSource(argument),
      value: { scope, ...value },
    })),
  };
}

function resultOf(outer: Scope, outcome: Outcome): object {
  const scope = executionScope(outer, outcome);
  return {
    effects: transactionSource(scope, outcome.effects.transactionDigest, outcome),
    outputs: (outcome.commandOutputs ?? []).map((output) => commandResult(scope, output)),
  };
}

export const simulateTransaction: Resolver<Scoped> = takes(
  { transaction: json, checksEnabled: optional(flag), doGasSelection: optional(flag) },
  ({ scope }, { transaction, checksEnabled = true, doGasSelection = false }) =>
    resultOf(scope, simulate(scope.node, transaction, { checks: checksEnabled, doGasSelection })),
);

const mutation: Resolvers<Scoped> = {
  executeTransaction: takes({ transactionDataBcs: base64, signatures: list(base64) }, ({ scope }, args) =>
    resultOf(scope, execute(scope.node, readTransaction(args.transactionDataBcs, args.signatures))),
  ),
};

export const executionTypes: ResolverTable = {
  Mutation: mutation,
  ExecutionResult: properties('effects'),
  SimulationResult: properties('effects', 'outputs'),
  CommandResult: properties('returnValues', 'mutatedReferences'),
  CommandOutput: properties('argument', 'value'),
};
