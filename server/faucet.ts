import { ownPart } from '../src/ledger/reader.js';
import type { TransactionRecord } from '../src/ledger/records.js';
import { ControlError } from '../src/node/control-error.js';
import type { ChainNode } from '../src/node/node.js';
import { createdBy } from '../src/node/own-transactions.js';
import { type Address, parseAddress } from '../src/types/address.js';
import { MIST_PER_SUI } from '../src/types/framework-types.js';
import { coinValue } from '../src/types/object.js';
import { UpstreamError } from '../src/types/upstream-error.js';
import { jsonReply, type WireHandler, type WireReply } from './http/wire.js';
import { longFormHint } from './long-form.js';

const GIFT: readonly bigint[] = new Array<bigint>(5).fill(200n * MIST_PER_SUI);
const STATUS_PATH = '/v1/status/';

interface SentCoin {
  readonly amount: number;
  readonly id: string;
  readonly transferTxDigest: string;
}

function coinsSent(record: TransactionRecord): SentCoin[] {
  const transferTxDigest = record.transaction.digest;
  return createdBy(record).map((coin) => ({
    amount: Number(coinValue(coin)),
    id: coin.id,
    transferTxDigest,
  }));
}

/** The three generations of Sui's faucet, which differ only in the shape of their replies. */
function sentReply(path: string, record: TransactionRecord): WireReply {
  if (path === '/v2/gas') return jsonReply(200, { status: 'Success', coins_sent: coinsSent(record) });
  if (path === '/v1/gas') return jsonReply(202, { task: record.transaction.digest, error: null });
  return jsonReply(201, { transferredGasObjects: coinsSent(record), error: null });
}

function failureReply(path: string, status: number, error: string): WireReply {
  // The SDK reads `internal`; Sui's faucet writes `Internal`.
  if (path === '/v2/gas')
    return jsonReply(status, { status: { Failure: { Internal: error, internal: error } }, coins_sent: null });
  return jsonReply(status, path === '/v1/gas' ? { task: null, error } : { transferredGasObjects: [], error });
}

function recipientOf(body: Buffer): Address {
  let recipient: unknown;
  try {
    recipient = JSON.parse(body.toString('utf8'))?.FixedAmountRequest?.recipient;
  } catch {
    throw new ControlError('The body is not JSON');
  }
  if (typeof recipient !== 'string')
    throw new ControlError('The body must be {"FixedAmountRequest": {"recipient": "0x…"}}');
  const address = /^(0x)?[0-9a-f]{64}$/i.test(recipient) ? parseAddress(recipient) : undefined;
  if (!address)
    throw new ControlError(
      `The recipient must be 64 hex digits, not ${JSON.stringify(recipient.slice(0, 80))}${longFormHint(recipient)}`,
    );
  return address;
}

export function createFaucet(node: ChainNode): WireHandler {
  return async ({ path, body }) => {
    if (path.startsWith(STATUS_PATH)) {
      const record = ownPart(node.ledger).getTransaction(path.slice(STATUS_PATH.length));
      if (record?.transaction.data.sender !== node.faucetAddress)
        return jsonReply(404, { status: null, error: 'There is no such faucet task' });
      return jsonReply(201, {
        status: { status: 'SUCCEEDED', transferred_gas_objects: { sent: coinsSent(record) } },
        error: null,
      });
    }
    const fault = await node.faults.take('faucet');
    if (fault)
      return fault.kind === 'drop'
        ? 'drop'
        : failureReply(path, fault.code === 429 ? 429 : 503, fault.message);
    try {
      return sentReply(path, await node.attempt(() => node.paySui(recipientOf(body), GIFT)));
    } catch (error) {
      if (error instanceof UpstreamError) return failureReply(path, 503, error.message);
      if (!(error instanceof ControlError)) throw error;
      return failureReply(path, 400, error.message);
    }
  };
}
