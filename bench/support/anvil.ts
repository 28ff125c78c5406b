import assert from 'node:assert/strict';
import type { RpcClient } from './client.js';
import { range } from './rounds.js';
import { TRANSFER_AMOUNT } from './wallet.js';

const RECIPIENT = `0x${'ab'.repeat(20)}`;

const hex = (value: number | bigint): string => `0x${value.toString(16)}`;

export async function signAnvilTransfers(
  anvil: RpcClient,
  firstNonce: number,
  count: number,
): Promise<string[]> {
  const [from] = await anvil.call<string[]>('eth_accounts');
  const fees = { gas: hex(21_000), maxFeePerGas: hex(2e9), maxPriorityFeePerGas: hex(1) };
  const transfer = { from, to: RECIPIENT, value: hex(TRANSFER_AMOUNT), ...fees };
  return anvil.batch<string>(
    range(count).map((index) => ['eth_signTransaction', { ...transfer, nonce: hex(firstNonce + index) }]),
  );
}

export async function sendToAnvil(anvil: RpcClient, raw: string): Promise<void> {
  const receipt = await anvil.call<{ status: string }>('eth_sendRawTransactionSync', raw);
  assert.equal(receipt.status, '0x1');
}

export async function checkAnvilReceived(anvil: RpcClient, count: number): Promise<void> {
  assert.equal(await anvil.call('eth_getBalance', RECIPIENT, 'latest'), hex(BigInt(count) * TRANSFER_AMOUNT));
}
