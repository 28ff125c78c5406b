import { messageOf } from '../../../src/toolchain/support/errors.js';
import { parseBase64, toBase64 } from '../../../src/types/bytes.js';
import { blake2b256 } from '../../../src/types/digest.js';
import { decodeTransactionData, TRANSACTION_INTENT } from '../../../src/types/transaction-bcs.js';
import { optional, required, type ValueReader } from '../command-line/arguments.js';
import { command } from '../command-line/command.js';
import { identity, text } from '../command-line/values.js';
import { SuiError } from '../errors.js';
import { printResult } from '../output.js';
import { jsonTable, table } from '../tables.js';
import { type KeytoolOptions, openKeystore } from './options.js';

/** Sui's table wraps its values here. */
const WRAPPED = /.{160}(?=.)/g;

/** A scope, the version 0 and an application. */
const intent: ValueReader<Uint8Array> = (word) => {
  if (!/^(0x)?0\d000[0-2]$/.test(word)) throw new Error('Invalid Intent');
  return Buffer.from(word.slice(-6), 'hex');
};

export function transactionBytes(base64: string): Uint8Array {
  try {
    const bytes = parseBase64(base64);
    if (!bytes) throw new Error('it is not Base64');
    decodeTransactionData(bytes);
    return bytes;
  } catch (cause) {
    throw new SuiError(`Cannot deserialize data as TransactionData: ${messageOf(cause)}`, { cause });
  }
}

export const sign = command({
  about: 'Sign a transaction with a key of the keystore',
  arguments: {
    address: required(identity, { help: 'An address or its alias' }),
    data: required(text, { help: 'TransactionData, in Base64' }),
    intent: optional(intent, { help: "Three bytes in hex. Default: a transaction's" }),
  },
  async run({ address, data, intent = TRANSACTION_INTENT }, options: KeytoolOptions) {
    const { key } = openKeystore(options).get(address);
    const bytes = transactionBytes(data);
    const message = Buffer.concat([intent, bytes]);
    const result = {
      suiAddress: key.address,
      rawTxData: data,
      intent: { scope: intent[0], version: intent[1], app_id: intent[2] },
      rawIntentMsg: toBase64(message),
      digest: toBase64(blake2b256(message)),
      suiSignature: toBase64(await key.sign(bytes, intent)),
    };
    const cell = (value: string | object): string =>
      typeof value === 'string' ? value.replace(WRAPPED, '$&\n') : jsonTable(value);
    printResult(options, result, () =>
      table(
        Object.entries(result).map(([name, value]) => [name, cell(value)]),
        { rulesAfter: [] },
      ),
    );
  },
});
