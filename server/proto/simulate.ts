import type { ChainNode } from '../../src/node/node.js';
import type { Outcome } from '../../src/types/outcome.js';
import { isUserInputError, TransactionRejected } from '../../src/types/rejection.js';
import type { Transaction } from '../../src/types/transaction.js';
import { sealTransaction } from '../../src/types/transaction-bcs.js';
import { withEstimatedBudget, withSelectedGas } from '../resolver/gas-selection.js';
import { ResolutionError } from '../resolver/resolution-error.js';
import type { Proto } from './messages.js';
import { readTransaction } from './read-transaction.js';
import { resolveTransaction } from './resolve.js';
import { invalidArgument, StatusCode, StatusError } from './status.js';

export interface SimulationOptions {
  readonly checks: boolean;
  /** Ignored without checks. */
  readonly doGasSelection: boolean;
  readonly commandOutputs: boolean;
}

export interface Simulation {
  /** As resolved, ready to sign. Unlike `outcome.transaction`, it never holds a made-up gas coin. */
  readonly transaction: Transaction;
  readonly outcome: Outcome;
}

function completed(node: ChainNode, message: Proto.Transaction): Transaction {
  // What an SDK sends has no budget, so it is not worth an exception to learn that it is incomplete.
  if (message.bcs || message.gasPayment?.budget !== undefined) {
    try {
      return readTransaction(message);
    } catch (error) {
      if (message.bcs || !(error instanceof StatusError)) throw error;
    }
  }
  return sealTransaction(resolveTransaction(node.ledger, node.epoch, message));
}

function withGas(node: ChainNode, message: Proto.Transaction, given: Transaction): Transaction {
  const isEstimate = !message.bcs && message.gasPayment?.budget === undefined;
  const data = isEstimate ? withEstimatedBudget(node, given.data) : given.data;
  // No payment and no price is how a client asks for a gasless transaction.
  const needsPayment = data.gas.payment.length === 0 && data.gas.price > 0n;
  return sealTransaction(needsPayment ? withSelectedGas(node, data, isEstimate) : data);
}

/** The simulation of gRPC and GraphQL, which also completes a transaction that is only partly built. */
export function simulate(
  node: ChainNode,
  message: Proto.Transaction,
  options: SimulationOptions,
): Simulation {
  const { checks, commandOutputs } = options;
  const selectsGas = checks && options.doGasSelection;
  try {
    const given = completed(node, message);
    const transaction = selectsGas ? withGas(node, message, given) : given;
    const outcome = node.simulate(transaction, { checks, commandOutputs, mockGas: !selectsGas });
    return { transaction, outcome };
  } catch (error) {
    if (error instanceof ResolutionError) throw invalidArgument(error.message);
    // Sui has no code for the other refusals, such as an expired transaction.
    if (error instanceof TransactionRejected && !isUserInputError(error.rejection))
      throw new StatusError(StatusCode.Internal, error.message);
    throw error;
  }
}
