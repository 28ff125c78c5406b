// On Sui, GraphQL executes and simulates through a full node's gRPC, and its `...Json` fields are gRPC's messages.
import type { TransactionRecord } from '../../src/ledger/records.js';
import type { ChainNode } from '../../src/node/node.js';
import { CapacityError } from '../../src/types/capacity.js';
import type { Outcome } from '../../src/types/outcome.js';
import type { Transaction } from '../../src/types/transaction.js';
import { balanceChangesProto, effectsProto } from '../proto/effects.js';
import { Proto } from '../proto/messages.js';
import { simulate as simulateMessage } from '../proto/simulate.js';
import { StatusCode, statusOf } from '../proto/status.js';
import { transactionProto } from '../proto/transaction.js';
import { badInput, codedError } from './errors.js';
import { packagesOf, type Scope } from './scope.js';

type ProtoJson = Parameters<typeof Proto.Transaction.fromJson>[0];

function throughFullNode(verb: 'execute' | 'simulate', call: () => Outcome): Outcome {
  try {
    return call();
  } catch (error) {
    const status = error instanceof CapacityError ? undefined : statusOf(error);
    if (!status) throw error;
    const { code, message } = status;
    if (code === StatusCode.InvalidArgument || code === StatusCode.NotFound)
      throw badInput(`Invalid argument: ${message}`);
    if (code === StatusCode.Unimplemented) throw codedError('FEATURE_UNAVAILABLE', message);
    throw codedError('INTERNAL_SERVER_ERROR', `Failed to ${verb} transaction: ${message}`);
  }
}

export function execute(node: ChainNode, transaction: Transaction): Outcome {
  return throughFullNode('execute', () => node.ledger.outcomeOf(node.execute(transaction)));
}

function readMessage(json: unknown): Proto.Transaction {
  try {
    return Proto.Transaction.fromJson(json as ProtoJson);
  } catch (error) {
    throw badInput(`Invalid JSON-encoded gRPC Transaction: ${(error as Error).message}`);
  }
}

/** The outcome holds the transaction as resolved, since clients sign those bytes. */
export function simulate(
  node: ChainNode,
  json: unknown,
  options: { readonly checks: boolean; readonly doGasSelection: boolean },
): Outcome {
  const message = readMessage(json);
  return throughFullNode('simulate', () => {
    const { transaction, outcome } = simulateMessage(node, message, { ...options, commandOutputs: true });
    return { ...outcome, transaction };
  });
}

export function transactionJson(transaction: Transaction): ProtoJson {
  return Proto.Transaction.toJson({ ...transactionProto(transaction), bcs: undefined });
}

/** Only a full node adds object types and the names of abort codes, so a stored transaction has neither. */
export function effectsJson(scope: Scope, contents: TransactionRecord | Outcome): ProtoJson {
  const context =
    'sequence' in contents
      ? undefined
      : {
          state: packagesOf(scope),
          objects: () => [...contents.replaced.values(), ...contents.written.values()],
          unchangedLoaded: contents.unchangedLoaded,
        };
  return Proto.TransactionEffects.toJson({ ...effectsProto(contents.effects, context), bcs: undefined });
}

export function balanceChangesJson(outcome: Outcome): ProtoJson {
  return balanceChangesProto(outcome).map((change) => Proto.BalanceChange.toJson(change));
}
