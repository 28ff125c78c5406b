import { setTimeout } from 'node:timers/promises';
import type { Digest } from '../../../src/types/digest.js';
import type { Effects } from '../../../src/types/effects.js';
import { decodeEffects } from '../../../src/types/effects-bcs.js';
import type { Transaction, TransactionData } from '../../../src/types/transaction.js';
import { decodeTransaction, encodeTransactionData } from '../../../src/types/transaction-bcs.js';
import { Proto } from '../../proto/messages.js';
import { CallRefused, type Connection, NOT_FOUND } from './connection.js';

/** A transaction that ran or was simulated, as gRPC tells of it. */
export interface Executed {
  readonly transaction: Transaction;
  readonly effects: Effects;
  readonly message: Proto.ExecutedTransaction;
}

export interface Simulated extends Executed {
  readonly commandOutputs: readonly Proto.CommandResult[];
}

const PATHS = [
  'transaction.bcs',
  'signatures.bcs',
  'effects.bcs',
  'effects.status',
  'effects.changed_objects',
  'effects.unchanged_loaded_runtime_objects',
  'events.events',
  'balance_changes',
  'checkpoint',
  'timestamp',
];
const CHECKPOINT_WAIT_MS = 5000;
const POLL_MS = 20;

function decoded(message: Proto.ExecutedTransaction = Proto.ExecutedTransaction.create()): Executed {
  const bytesOf = (part: { bcs?: Proto.Bcs } | undefined): Uint8Array => part?.bcs?.value ?? new Uint8Array();
  return {
    transaction: decodeTransaction(bytesOf(message.transaction), message.signatures.map(bytesOf)),
    effects: decodeEffects(bytesOf(message.effects)),
    message,
  };
}

export async function getTransaction(node: Connection, digest: Digest): Promise<Executed> {
  const types = [Proto.GetTransactionRequest, Proto.GetTransactionResponse] as const;
  const reply = await node.grpc('LedgerService/GetTransaction', types, {
    digest,
    readMask: { paths: PATHS },
  });
  return decoded(reply.transaction);
}

/** Without gas coins it runs on a made-up one, unless the node is asked to choose them. */
export async function simulate(
  node: Connection,
  data: TransactionData,
  doGasSelection = false,
): Promise<Simulated> {
  const { transaction, commandOutputs } = await node.grpc(
    'TransactionExecutionService/SimulateTransaction',
    [Proto.SimulateTransactionRequest, Proto.SimulateTransactionResponse],
    {
      transaction: { bcs: { value: encodeTransactionData(data) } },
      doGasSelection,
      readMask: { paths: [...PATHS.map((path) => `transaction.${path}`), 'command_outputs'] },
    },
  );
  return { ...decoded(transaction), commandOutputs };
}

/** Like Sui's CLI it waits for the checkpoint, but gives the result without one if the node makes none soon. */
export async function execute(
  node: Connection,
  { bytes, digest, signatures }: Transaction,
): Promise<Executed> {
  const reply = await node.grpc(
    'TransactionExecutionService/ExecuteTransaction',
    [Proto.ExecuteTransactionRequest, Proto.ExecuteTransactionResponse],
    {
      transaction: { bcs: { value: bytes } },
      signatures: signatures.map((value) => ({ bcs: { value } })),
      readMask: { paths: PATHS },
    },
  );
  for (const deadline = Date.now() + CHECKPOINT_WAIT_MS; Date.now() < deadline; await setTimeout(POLL_MS)) {
    try {
      const stored = await getTransaction(node, digest);
      if (stored.message.checkpoint !== undefined) return stored;
    } catch (error) {
      // The transaction has run, so a failed read must not hide its result.
      if (!(error instanceof CallRefused && error.code === NOT_FOUND)) break;
    }
  }
  return decoded(reply.transaction);
}
