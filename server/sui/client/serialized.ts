import { BcsError } from '../../../src/types/bcs-reader.js';
import { parseBase64 } from '../../../src/types/bytes.js';
import type { Transaction } from '../../../src/types/transaction.js';
import {
  decodeSignedTransaction,
  decodeTransaction,
  decodeTransactionData,
  decodeTransactionKind,
} from '../../../src/types/transaction-bcs.js';
import { list, required } from '../command-line/arguments.js';
import { command } from '../command-line/command.js';
import { text } from '../command-line/values.js';
import { SuiError } from '../errors.js';
import { execute } from './executed.js';
import type { ClientOptions } from './options.js';
import {
  executedReport,
  GAS_COINS_ARGUMENT,
  PROCESSING_ARGUMENTS,
  printReport,
  SENDING_ARGUMENTS,
  send,
} from './sending.js';
import { Session } from './session.js';

function bytesOf(base64: string): Uint8Array {
  const bytes = parseBase64(base64);
  if (!bytes) throw new SuiError('Invalid Base64 encoding');
  return bytes;
}

function decoded<Value>(base64: string, what: string, decode: (bytes: Uint8Array) => Value): Value {
  try {
    return decode(bytesOf(base64));
  } catch (error) {
    throw error instanceof BcsError ? new SuiError(`Failed to parse ${what}: ${error.message}`) : error;
  }
}

/** As in Sui's CLI, a transaction that fails in execution is printed, and the exit code is still 0. */
async function executeAndPrint(transaction: Transaction, options: ClientOptions): Promise<void> {
  const { node } = await Session.open(options);
  printReport(options, executedReport(await execute(node, transaction)));
}

export const executeSignedTx = command({
  about: 'Send a transaction that was signed elsewhere',
  arguments: {
    txBytes: required(text, { help: 'What --serialize-unsigned-transaction printed' }),
    signatures: list(text, { help: 'A signature in Base64; may be repeated' }),
  },
  run: ({ txBytes, signatures }, options: ClientOptions) =>
    executeAndPrint(
      decoded(txBytes, 'tx bytes', (bytes) => decodeTransaction(bytes, signatures.map(bytesOf))),
      options,
    ),
});

export const executeCombinedSignedTx = command({
  about: 'Send a transaction that holds its signatures',
  arguments: { signedTxBytes: required(text, { help: 'What --serialize-signed-transaction printed' }) },
  run: ({ signedTxBytes }, options: ClientOptions) =>
    executeAndPrint(decoded(signedTxBytes, 'SenderSignedData bytes', decodeSignedTransaction), options),
});

export const serializedTx = command({
  about: 'Sign and send, or inspect, a TransactionData in Base64',
  arguments: { txBytes: required(text, { positional: true }), ...PROCESSING_ARGUMENTS },
  async run({ txBytes, ...processing }, options: ClientOptions) {
    const { kind, sender, gas } = decoded(txBytes, '--tx-bytes as TransactionData', decodeTransactionData);
    const given = { gas: gas.payment, gasBudget: gas.budget, gasPrice: gas.price, gasSponsor: gas.owner };
    printReport(options, await send(await Session.open(options), sender, kind, { ...processing, ...given }));
  },
});

export const serializedTxKind = command({
  about: 'Sign and send, or inspect, a TransactionKind in Base64',
  arguments: { txBytes: required(text, { positional: true }), ...GAS_COINS_ARGUMENT, ...SENDING_ARGUMENTS },
  async run({ txBytes, ...sending }, options: ClientOptions) {
    const kind = decoded(txBytes, '--tx-bytes as TransactionKind', decodeTransactionKind);
    const session = await Session.open(options);
    printReport(options, await send(session, await session.senderPaying(sending.gas), kind, sending));
  },
});
