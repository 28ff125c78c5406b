import type { Signer } from '@mysten/sui/cryptography';
import { SuiGrpcClient } from '@mysten/sui/grpc';
import { Ed25519Keypair } from '@mysten/sui/keypairs/ed25519';
import { Transaction } from '@mysten/sui/transactions';
import { beforeAll } from 'vitest';
import { long } from '../json-rpc/showcase.js';
import type { TestNode } from '../support/node.js';

export const SUI = `${long('0x2')}::sui::SUI`;
export const GAS_COIN = `${long('0x2')}::coin::Coin<${SUI}>`;

export function grpcClient(node: { url: string }, options: object = {}) {
  return new SuiGrpcClient({ network: 'localnet', baseUrl: node.url, ...options });
}

/** The SDK's client for a node from `useNode`. Call it inside a test. */
export function useGrpc(node: TestNode) {
  let client: SuiGrpcClient;
  beforeAll(() => {
    client = grpcClient(node);
  });
  return () => client;
}

export const mask = (...paths: string[]) => ({ readMask: { paths } });

/** The status that a call, or the reading of a stream, ends with. */
export async function failureOf(call: PromiseLike<unknown>) {
  const error: any = await call.then(
    () => undefined,
    (reason) => reason,
  );
  if (!error) throw new Error('The call did not fail');
  const { code, message } = error.code ? error : error.cause;
  return { code, message };
}

export async function framesOf<Frame>(call: { responses: AsyncIterable<Frame> }) {
  const frames: Frame[] = [];
  for await (const frame of call.responses) frames.push(frame);
  return frames;
}

/** Follows `nextPageToken` to the end. */
export async function pagesOf<Page extends { nextPageToken?: Uint8Array }>(
  read: (pageToken: Uint8Array | undefined) => { response: Promise<Page> },
) {
  const pages = [await read(undefined).response];
  while (pages.at(-1)!.nextPageToken) pages.push(await read(pages.at(-1)!.nextPageToken).response);
  return pages;
}

export function transactionFrom(signer: Signer, build: (tx: Transaction) => unknown) {
  const tx = new Transaction();
  tx.setSender(signer.toSuiAddress());
  build(tx);
  return tx;
}

/** A new key with the given SUI coins and address balance. */
export async function signerWith(node: TestNode, coins: number[], addressBalance = 0) {
  const signer = new Ed25519Keypair();
  const address = signer.toSuiAddress();
  for (const amount of coins) await node.fund(address, amount);
  if (addressBalance > 0) {
    await node.execute((tx) =>
      tx.moveCall({
        target: '0x2::coin::send_funds',
        typeArguments: [SUI],
        arguments: [tx.splitCoins(tx.gas, [addressBalance]), tx.pure.address(address)],
      }),
    );
  }
  return signer;
}

export const bytesOf = (base64: string) => new Uint8Array(Buffer.from(base64, 'base64'));
export const base64Of = (bytes: Uint8Array | undefined) => Buffer.from(bytes!).toString('base64');
