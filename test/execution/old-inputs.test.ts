// Sui's full node loads a simulation's inputs by ID and version. Only validators ask for the latest.

import { bcs } from '@mysten/sui/bcs';
import { SuiGraphQLClient } from '@mysten/sui/graphql';
import type { Transaction } from '@mysten/sui/transactions';
import { describe, expect, it } from 'vitest';
import { grpcClient } from '../grpc/support.js';
import { compileSources } from '../support/move.js';
import { transactionOf, useNode } from '../support/node.js';
import {
  bytesOf,
  expectRejected,
  newAccount,
  newAddress,
  payTo,
  refOf,
  SUI,
  sign,
  submit,
} from './support.js';

const node = useNode();

describe.each([
  ['spent', [SUI]],
  ['merged away', [SUI, SUI]],
])('a transaction whose gas coin has since been %s', (_, amounts) => {
  it('is simulated on every transport, and refused when executed', async () => {
    const { signer, address } = await newAccount(node, amounts);
    const transaction = await bytesOf(node, address, payTo(newAddress(), 1));
    await node.execute(payTo(newAddress(), 2), signer);

    const graphql = new SuiGraphQLClient({ network: 'localnet', url: node.graphqlUrl });
    for (const { core } of [node.client, grpcClient(node), graphql]) {
      const { Transaction: simulated } = await core.simulateTransaction({
        transaction,
        include: { effects: true },
      });
      expect(simulated?.status.success).toBe(true);
    }
    const signature = await sign(signer, transaction);
    await expectRejected(
      node,
      () => submit(node, transaction, [signature]),
      amounts.length === 1 ? 'unavailable for consumption' : 'object',
    );
  });
});

it('an old version of an input has the dynamic fields that it had then', async () => {
  const { packageId } = await node.publishBuilt(
    await compileSources({
      name: 'shelf',
      sources: {
        shelf: `module shelf::shelf;
          use sui::table::{Self, Table};
          public struct Shelf has key, store { id: UID, rows: Table<u8, Table<u8, u64>> }
          public fun new(ctx: &mut TxContext): Shelf {
            let (mut rows, mut row) = (table::new(ctx), table::new(ctx));
            row.add(0, 1);
            rows.add(0, row);
            Shelf { id: object::new(ctx), rows }
          }
          public fun change(shelf: &mut Shelf) { *&mut shelf.rows[0][0] = 2; shelf.rows[0].add(1, 1) }
          public fun read(shelf: &Shelf): (u64, bool) { (shelf.rows[0][0], shelf.rows[0].contains(1)) }`,
      },
    }),
  );
  const call = (tx: Transaction, name: string, ...args: any[]) =>
    tx.moveCall({ target: `${packageId}::shelf::${name}`, arguments: args });
  const sender = node.accounts[0].address;
  const id = (await node.execute((tx) => tx.transferObjects([call(tx, 'new')], sender))).createdId('::Shelf');
  const old = await refOf(node, id);
  await node.execute((tx) => call(tx, 'change', tx.object(id)));

  const read = async (ref: typeof old) => {
    const transactionBlock = await transactionOf((tx) => call(tx, 'read', tx.objectRef(ref)));
    const { results } = await node.client.devInspectTransactionBlock({ sender, transactionBlock });
    const [value, hasSecond] = results![0].returnValues!.map(([bytes]) => Uint8Array.from(bytes));
    return [bcs.u64().parse(value), bcs.bool().parse(hasSecond)];
  };
  expect([await read(old), await read(await refOf(node, id))]).toEqual([
    ['1', false],
    ['2', true],
  ]);
});
