import assert from 'node:assert/strict';
import type { ClientWithCoreApi } from '@mysten/sui/client';
import { SuiGraphQLClient } from '@mysten/sui/graphql';
import { SuiGrpcClient } from '@mysten/sui/grpc';
import { SuiJsonRpcClient } from '@mysten/sui/jsonRpc';
import { Ed25519Keypair } from '@mysten/sui/keypairs/ed25519';
import { Transaction } from '@mysten/sui/transactions';
import { comparisonRow, type Row } from '../support/report.js';
import { interleave, millisecondsOf, range } from '../support/rounds.js';
import {
  afterIdleSecond,
  freshInstall,
  type Server,
  startNode,
  startProbedNode,
} from '../support/servers.js';
import { checkReceived, KEY, RECIPIENT, TRANSFER, TRANSFER_AMOUNT, Wallet } from '../support/wallet.js';

const PER_ROUND = 100;

const signer = Ed25519Keypair.fromSecretKey(KEY.account.privateKey);
const network = 'localnet';

type Connect = (node: Server) => ClientWithCoreApi;

const jsonRpc: Connect = ({ port }) => new SuiJsonRpcClient({ network, url: `http://127.0.0.1:${port}` });
const grpc: Connect = ({ port }) => new SuiGrpcClient({ network, baseUrl: `http://127.0.0.1:${port}` });
const graphql: Connect = ({ port }) =>
  new SuiGraphQLClient({ network, url: `http://127.0.0.1:${port}/graphql` });

/** Leaves the budget and the gas coins to the client and the node. */
async function transfer({ core }: ClientWithCoreApi): Promise<void> {
  const transaction = new Transaction();
  transaction.transferObjects([transaction.splitCoins(transaction.gas, [TRANSFER_AMOUNT])], RECIPIENT);
  const result = await core.signAndExecuteTransaction({ transaction, signer, include: { effects: true } });
  assert.equal(result.$kind, 'Transaction');
}

/** The warm-up round is the SDK's: every round has new nodes. */
function firstTransfers(
  start: () => Promise<Server>,
): Promise<Record<'jsonRpc' | 'grpc' | 'graphql', number>> {
  const over = (connect: Connect) => async (): Promise<number> => {
    const node = await start();
    const elapsed = await millisecondsOf(() => transfer(connect(node)));
    await checkReceived(node, 1);
    await node.stop();
    return elapsed;
  };
  return interleave(
    { warmUp: 1, rounds: 5 },
    { jsonRpc: over(jsonRpc), grpc: over(grpc), graphql: over(graphql) },
  );
}

export async function firstSdkTransaction(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [when, start] of [
    ['', startNode],
    [', in the first run of an install', freshInstall()],
    [', after an idle second', () => afterIdleSecond(startNode())],
  ] as const) {
    const times = await firstTransfers(start);
    const row = (transport: string, ours: number, atMost: number): Row =>
      comparisonRow({
        measure: `The SDK's first transaction over ${transport}${when}`,
        unit: 'ms',
        ours,
        yardstick: 'JSON-RPC',
        theirs: times.jsonRpc,
        target: { atMost },
      });
    rows.push(row('gRPC', times.grpc, 1.5), row('GraphQL', times.graphql, 2));
  }
  return rows;
}

function processorMsEach(node: Server, send: () => Promise<unknown>): () => Promise<number> {
  return async () => {
    const before = await node.processorSeconds();
    for (const _ of range(PER_ROUND)) await send();
    return (((await node.processorSeconds()) - before) * 1000) / PER_ROUND;
  };
}

export async function laterGrpcTransaction(): Promise<Row[]> {
  const [grpcNode, signedNode] = [await startProbedNode(), await startProbedNode()];
  const [client, wallet] = [grpc(grpcNode), await Wallet.open(signedNode, 1)];
  const { ours, theirs } = await interleave(
    { warmUp: 1, rounds: 5 },
    {
      ours: processorMsEach(grpcNode, () => transfer(client)),
      theirs: processorMsEach(signedNode, () => wallet.send(wallet.sign(TRANSFER))),
    },
  );
  const measure = "The node's processor time for a later SDK transaction over gRPC";
  return [
    comparisonRow({
      measure,
      unit: 'ms',
      ours,
      yardstick: 'a signed transfer',
      theirs,
      target: { atMost: 2 },
    }),
  ];
}
