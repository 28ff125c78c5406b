import type { Transaction } from '@mysten/sui/transactions';
import { compileFixture } from './move.js';
import type { sdkFor } from './node.js';

/** Publishes `fixtures/counter` through the SDK. */
export async function publishCounter(
  node: Pick<ReturnType<typeof sdkFor>, 'publishBuilt' | 'client'>,
  gasBudget?: number,
) {
  const published = await node.publishBuilt(await compileFixture('fixtures/counter'), undefined, gasBudget);
  const { packageId } = published;
  const id = published.createdId('::Counter');
  return {
    packageId,
    id,
    increment: (tx: Transaction) =>
      tx.moveCall({
        target: `${packageId}::counter::increment`,
        arguments: [tx.object(id), tx.object.clock()],
      }),
    lock: (durationMs: number) => (tx: Transaction) =>
      tx.moveCall({
        target: `${packageId}::counter::lock`,
        arguments: [
          tx.object(id),
          tx.object(published.createdId('::AdminCap')),
          tx.pure.u64(durationMs),
          tx.object.clock(),
        ],
      }),
    value: async () => Number((await fieldsOf(node, id)).value),
  };
}

export async function fieldsOf({ client }: Pick<ReturnType<typeof sdkFor>, 'client'>, id: string) {
  const { data } = await client.getObject({ id, options: { showContent: true } });
  return (data!.content as any).fields;
}

export const pay = (recipient: string, amount: number | bigint) => (tx: Transaction) =>
  tx.transferObjects([tx.splitCoins(tx.gas, [amount])], recipient);

/** An address whose key nobody has. */
export const SOMEONE = `0x${'a'.repeat(64)}`;
