import type { Signer } from '@mysten/sui/cryptography';
import { SuiGraphQLClient } from '@mysten/sui/graphql';
import type { Transaction } from '@mysten/sui/transactions';
import { type Build, bytesOf, sign } from '../execution/support.js';
import { grpcClient, SUI } from '../grpc/support.js';
import type { TestNode } from '../support/node.js';

/** Longer than any test, so that only a control ends it. */
export const ENDLESS_LAG_MS = 3_600_000;
export const TRANSPORTS = ['jsonRpc', 'grpc', 'graphql'] as const;

export function coreOf(node: TestNode, transport: (typeof TRANSPORTS)[number]) {
  if (transport === 'jsonRpc') return node.client.core;
  return (
    transport === 'grpc'
      ? grpcClient(node)
      : new SuiGraphQLClient({ network: 'localnet', url: node.graphqlUrl })
  ).core;
}

export async function signed(node: TestNode, signer: Signer, build: Build) {
  const transaction = await bytesOf(node, signer.toSuiAddress(), build);
  return { transaction, signatures: [await sign(signer, transaction)] };
}

export const deposit = (to: string, amount: number) => (tx: Transaction) =>
  tx.moveCall({
    target: '0x2::coin::send_funds',
    typeArguments: [SUI],
    arguments: [tx.splitCoins(tx.gas, [amount]), tx.pure.address(to)],
  });

export const withdraw = (to: string, amount: number) => (tx: Transaction) =>
  tx.transferObjects(
    [
      tx.moveCall({
        target: '0x2::coin::redeem_funds',
        typeArguments: [SUI],
        arguments: [tx.withdrawal({ amount, type: SUI })],
      }),
    ],
    to,
  );
