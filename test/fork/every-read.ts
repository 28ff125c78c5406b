import { framesOf, grpcClient, mask } from '../grpc/support.js';
import { WHOLE_OBJECT } from '../json-rpc/every-method.js';
import { SHOW_ALL, type TestNode } from '../support/node.js';
import { type Depot, graphql } from './support.js';

export type Read = readonly [name: string, read: (node: TestNode) => Promise<unknown>];

export interface Subjects {
  owners: string[];
  objects: string[];
  versions: { objectId: string; version: string }[];
  digests: string[];
  checkpoints: number[];
}

/** Small, so that pages end between the fork's own objects and the upstream's. */
const PAGE = 4;

function rpc(method: string, ...params: unknown[]): Read {
  return [`${method} ${JSON.stringify(params)}`, (node) => node.call(method, ...params)];
}

function rpcPages(method: string, ...params: unknown[]): Read {
  return [
    `${method} ${JSON.stringify(params)}`,
    async (node) => {
      const pages = [await node.call(method, ...params, null, PAGE)];
      while (pages.at(-1).hasNextPage)
        pages.push(await node.call(method, ...params, pages.at(-1).nextCursor, PAGE));
      return pages;
    },
  ];
}

function grpc(service: string, method: string, request: object): Read {
  return [
    `${method} ${JSON.stringify(request, (_, value) => (typeof value === 'bigint' ? String(value) : value))}`,
    async (node) => {
      const pages = [];
      let pageToken: Uint8Array | undefined;
      do {
        const call = (grpcClient(node) as any)[service][method]({ ...request, pageToken });
        pages.push(call.responses ? await framesOf(call) : await call.response);
        pageToken = pages.at(-1).nextPageToken;
      } while (pageToken);
      return pages;
    },
  ];
}

function query(text: string): Read {
  return [text, (node) => graphql(node, `{ ${text} }`)];
}

const OBJECT = 'address version digest contents { type { repr } json display { output } }';

/** What a client can ask about the subjects, on all three transports. */
export function everyRead(
  { owners, objects, versions, digests, checkpoints }: Subjects,
  depot: Depot,
): Read[] {
  const { gold, itemType, packageId } = depot;
  return [
    rpc('suix_getLatestSuiSystemState'),
    rpc('sui_getTotalTransactionBlocks'),
    rpc('sui_getChainIdentifier'),
    rpc('suix_getValidatorsApy'),
    rpc('suix_getCommitteeInfo', '0'),
    rpc('suix_getCoinMetadata', gold),
    rpc('suix_getCoinMetadata', '0x2::sui::SUI'),
    rpc('suix_getTotalSupply', gold),
    rpc('sui_getNormalizedMoveModulesByPackage', packageId),
    rpc('sui_getCheckpoints', null, 50, true),
    rpc('sui_multiGetObjects', objects.slice(0, 50), WHOLE_OBJECT),
    grpc('stateService', 'getCoinInfo', { coinType: gold }),
    grpc('ledgerService', 'getEpoch', mask('*')),
    grpc('ledgerService', 'getEpoch', { epoch: 0n, ...mask('*') }),
    grpc('ledgerService', 'batchGetObjects', {
      requests: objects.map((objectId) => ({ objectId })),
      ...mask('*'),
    }),
    grpc('movePackageService', 'listPackageVersions', { packageId }),
    query(`coinMetadata(coinType: "${gold}") { decimals symbol supply regulatedState denyCap { address } }`),
    query(
      `package(address: "${packageId}") { address version } sui: package(address: "0x2") { version digest }`,
    ),
    query(`objects(first: 50, filter: { type: "${itemType}" }) { nodes { asMoveObject { ${OBJECT} } } }`),
    query(
      `objects(last: ${PAGE}, filter: { type: "${packageId}" }) { pageInfo { hasPreviousPage } nodes { digest } }`,
    ),
    query(`objects(filter: { ownerKind: SHARED, type: "${packageId}::depot" }) { nodes { digest } }`),
    query(
      'epochs { nodes { epochId startTimestamp endTimestamp referenceGasPrice totalTransactions totalGasFees } }',
    ),
    ...owners.flatMap((owner) => [
      rpcPages('suix_getOwnedObjects', owner, { options: WHOLE_OBJECT }),
      rpcPages('suix_getOwnedObjects', owner, { filter: { StructType: '0x2::coin::Coin' } }),
      rpcPages('suix_getAllCoins', owner),
      rpcPages('suix_getCoins', owner, gold),
      rpc('suix_getAllBalances', owner),
      rpc('suix_getBalance', owner),
      rpc('suix_getStakes', owner),
      grpc('stateService', 'listOwnedObjects', { owner, pageSize: PAGE }),
      grpc('stateService', 'listOwnedObjects', { owner, objectType: itemType }),
      grpc('stateService', 'listBalances', { owner }),
      query(
        `address(address: "${owner}") { balances { nodes { coinType { repr } coinBalance addressBalance } } objects(last: ${PAGE}) { nodes { ${OBJECT} } } }`,
      ),
    ]),
    ...depot.tables.flatMap((parent) => [
      rpcPages('suix_getDynamicFields', parent),
      rpc('suix_getDynamicFieldObject', parent, { type: 'u64', value: '3' }),
      grpc('stateService', 'listDynamicFields', { parent, pageSize: PAGE, ...mask('*') }),
      query(
        `address(address: "${parent}") { dynamicFields { nodes { name { json } value { ... on MoveValue { json } ... on MoveObject { ${OBJECT} } } } } }`,
      ),
    ]),
    ...objects.flatMap((id) => [
      rpc('sui_getObject', id, WHOLE_OBJECT),
      query(
        `object(address: "${id}") { objectBcs previousTransaction { digest effects { timestamp } } } objectVersions(address: "${id}", last: ${PAGE}) { nodes { version } }`,
      ),
    ]),
    ...versions.map(({ objectId, version }) =>
      rpc('sui_tryGetPastObject', objectId, Number(version), WHOLE_OBJECT),
    ),
    ...digests.flatMap((digest) => [
      rpc('sui_getTransactionBlock', digest, { ...SHOW_ALL, showRawInput: true }),
      rpc('suix_queryEvents', { Transaction: digest }),
      rpc('mock_traceTransaction', digest),
      grpc('ledgerService', 'getTransaction', {
        digest,
        ...mask('transaction', 'effects.bcs', 'events', 'balance_changes', 'checkpoint'),
      }),
      query(
        `transaction(digest: "${digest}") { effects { checkpoint { digest } objectChanges { nodes { inputState { objectBcs } outputState { objectBcs } } } } }`,
      ),
    ]),
    ...checkpoints.flatMap((number) => [
      rpc('sui_getCheckpoint', String(number)),
      rpc('suix_queryTransactionBlocks', { filter: { Checkpoint: String(number) } }),
      grpc('ledgerService', 'getCheckpoint', {
        checkpointId: { oneofKind: 'sequenceNumber', sequenceNumber: BigInt(number) },
        ...mask('summary', 'contents'),
      }),
      query(
        `checkpoint(sequenceNumber: ${number}) { summaryBcs contentBcs transactions { nodes { digest } } } object(address: "${depot.id}", atCheckpoint: ${number}) { digest }`,
      ),
    ]),
  ];
}
