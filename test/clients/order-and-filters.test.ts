// The orders follow from the keys of Sui's indexes, and the owners from what its indexers write.
import { SuiGraphQLClient } from '@mysten/sui/graphql';
import { GrpcTypes } from '@mysten/sui/grpc';
import type { Transaction } from '@mysten/sui/transactions';
import { normalizeStructTag } from '@mysten/sui/utils';
import { beforeAll, describe, expect, it } from 'vitest';
import { balanceChangesByAddress } from '../../src/queries/changes.js';
import { balanceOf } from '../../src/types/framework-types.js';
import { parseTypeTag } from '../../src/types/type-tag-parser.js';
import { bytesOf, newAccount, newAddress, sign, submit } from '../execution/support.js';
import { graphqlOf } from '../graphql/support.js';
import { framesOf, grpcClient, SUI } from '../grpc/support.js';
import { allPages } from '../json-rpc/showcase.js';
import { useNode } from '../support/node.js';

const node = useNode();
const { ask } = graphqlOf(node);
const coinOf = (tx: Transaction, type: string) =>
  tx.moveCall({ target: '0x2::coin::zero', typeArguments: [type] });

describe('types are listed', () => {
  const owner = newAddress();
  // Any type can stand in a coin. In the order of their bytes: address, then each name behind its length.
  const BINARY_ORDER = [
    '0x1::ascii::Char',
    '0x1::ascii::String',
    '0x1::string::String',
    '0x1::bit_vector::BitVector',
    '0x2::bag::Bag',
    '0x2::sui::SUI',
    '0x2::url::Url',
    '0x2::clock::Clock',
    '0x2::object::ID',
    '0x2::object::UID',
  ];
  const long = BINARY_ORDER.map((type) => normalizeStructTag(type));
  const clients = () => [
    grpcClient(node),
    new SuiGraphQLClient({ network: 'localnet', url: node.graphqlUrl }),
  ];

  beforeAll(async () => {
    for (const type of BINARY_ORDER.toSorted()) {
      await node.setObject({ type: `0x2::coin::Coin<${type}>`, owner, fields: { balance: 5 } });
    }
  });

  it("by the length of their text and then its letters, among JSON-RPC's coins", async () => {
    const coins = await allPages((cursor) => node.client.getAllCoins({ owner, cursor, limit: 3 }));
    expect(coins.map(({ coinType }) => coinType)).toEqual([
      '0x2::bag::Bag',
      '0x2::sui::SUI',
      '0x2::url::Url',
      '0x2::object::ID',
      '0x1::ascii::Char',
      '0x2::object::UID',
      '0x2::clock::Clock',
      '0x1::ascii::String',
      '0x1::string::String',
      '0x1::bit_vector::BitVector',
    ]);
  });

  it('by their bytes, among the objects and balances of gRPC and GraphQL', async () => {
    for (const { core } of clients()) {
      const objects = await allPages(async (cursor) => {
        const page = await core.listOwnedObjects({ owner, cursor, limit: 3 });
        return { ...page, data: page.objects, nextCursor: page.cursor };
      });
      expect(objects.map(({ type }) => type)).toEqual(
        long.map((type) => normalizeStructTag(`0x2::coin::Coin<${type}>`)),
      );
      const balances = await allPages(async (cursor) => {
        const page = await core.listBalances({ owner, cursor, limit: 3 });
        return { ...page, data: page.balances, nextCursor: page.cursor };
      });
      expect(balances.map(({ coinType }) => coinType)).toEqual(long);
    }
  });

  it('by the number of their kind, among the dynamic fields of gRPC and GraphQL', async () => {
    const kinds = ['bool', 'u8', 'u64', 'u128', 'address', 'vector<u8>', 'u16', 'u32'] as const;
    const made = await node.execute((tx) => {
      const bag = tx.moveCall({ target: '0x2::bag::new' });
      for (const kind of kinds.toSorted()) {
        const key = tx.pure(kind, ({ bool: true, address: '0x1', 'vector<u8>': [] } as any)[kind] ?? 1);
        tx.moveCall({
          target: '0x2::bag::add',
          typeArguments: [kind, 'u8'],
          arguments: [bag, key, tx.pure.u8(0)],
        });
      }
      tx.transferObjects([bag], newAddress());
    });
    const parentId = made.createdId('::bag::Bag');
    for (const { core } of clients()) {
      const fields = await allPages(async (cursor) => {
        const page = await core.listDynamicFields({ parentId, cursor, limit: 3 });
        return { ...page, data: page.dynamicFields, nextCursor: page.cursor };
      });
      expect(fields.map(({ name }) => name.type)).toEqual(kinds);
    }
  });

  it('and the coins of no one owner by ID, in GraphQL', async () => {
    const { objects } = await ask(
      `{ objects(first: 50, filter: { type: "0x2::coin::Coin<0x2::sui::SUI>" }) { nodes { address } } }`,
    );
    const ids = objects.nodes.map(({ address }: any) => address);
    expect(ids.length).toBeGreaterThan(10);
    expect(ids).toEqual(ids.toSorted());
  });
});

it("balance changes go name by name, as Rust orders a struct's type", () => {
  const types = ['0x9::coin::A', '0x9::coin::A2', '0x9::coin2::A'].map(parseTypeTag);
  const changedObjects = types.toReversed().map((type) => ({
    output: {
      kind: 'AccumulatorWrite',
      address: '0x1',
      type: balanceOf(type),
      operation: 'Merge',
      amount: 1n,
    },
  }));
  const changes = balanceChangesByAddress({
    effects: { changedObjects },
    replaced: new Map(),
    written: new Map(),
  } as any);
  expect(changes.map(({ coinType }) => coinType)).toEqual(types);
});

describe('a filter by address counts', () => {
  async function listing(address: string, digest: string) {
    const toAddress = await node.client.queryTransactionBlocks({ filter: { ToAddress: address } });
    const filter = GrpcTypes.TransactionFilter.fromJson({
      terms: [{ literals: [{ affectedAddress: { address } }] }],
    });
    const frames = await framesOf(grpcClient(node).ledgerService.listTransactions({ filter }));
    const { transactions } = await ask(
      `query ($address: SuiAddress!) { transactions(filter: { affectedAddress: $address }) { nodes { digest } } }`,
      { address },
    );
    const lists = {
      jsonRpc: toAddress.data,
      grpc: frames.map(({ transaction }) => transaction),
      graphql: transactions.nodes,
    };
    return Object.entries(lists).flatMap(([name, list]) =>
      list.some((each: any) => each?.digest === digest) ? name : [],
    );
  }

  it('a deposit to its address balance, everywhere', async () => {
    const to = newAddress();
    const { digest } = await node.execute((tx) =>
      tx.moveCall({
        target: '0x2::coin::send_funds',
        typeArguments: [SUI],
        arguments: [tx.splitCoins(tx.gas, [5]), tx.pure.address(to)],
      }),
    );
    expect(await listing(to, digest)).toEqual(['jsonRpc', 'grpc', 'graphql']);
  });

  it('a party object, except in JSON-RPC', async () => {
    const to = newAddress();
    const { digest } = await node.execute((tx) => {
      const party = tx.moveCall({ target: '0x2::party::single_owner', arguments: [tx.pure.address(to)] });
      tx.moveCall({
        target: '0x2::transfer::public_party_transfer',
        typeArguments: [`0x2::coin::Coin<${SUI}>`],
        arguments: [coinOf(tx, SUI), party],
      });
    });
    expect(await listing(to, digest)).toEqual(['grpc', 'graphql']);
  });

  it('a sponsored sender of whom nothing changes, in GraphQL alone', async () => {
    const [sender, sponsor] = [await newAccount(node, []), await newAccount(node)];
    const bytes = await bytesOf(node, sender.address, (tx) => {
      tx.setGasOwner(sponsor.address);
      tx.transferObjects([coinOf(tx, SUI)], newAddress());
    });
    const { digest } = await submit(node, bytes, [
      await sign(sender.signer, bytes),
      await sign(sponsor.signer, bytes),
    ]);
    expect(await listing(sender.address, digest)).toEqual(['graphql']);
  });
});
