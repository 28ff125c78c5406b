import { Transaction } from '@mysten/sui/transactions';
import { expect } from 'vitest';
import { compileFixture } from '../support/move.js';
import { spawnNode } from '../support/process.js';

export const MIB = 2 ** 20;
export const OVER_CAPACITY = -32009;

export const request = (method: string, ...params: unknown[]) => ({ jsonrpc: '2.0', id: 1, method, params });

/** A node in its own process with a small heap, so that a guard which fails ends it. */
export async function cappedNode(heapMiB = 256, flags: string[] = []) {
  const node = await spawnNode(flags, { env: { NODE_OPTIONS: `--max-old-space-size=${heapMiB}` } });
  const { url, wsUrl, accounts } = node.ready;
  const me: string = accounts[0].address;
  const post = async (body: unknown): Promise<any> =>
    (
      await fetch(url, { method: 'POST', body: typeof body === 'string' ? body : JSON.stringify(body) })
    ).json();
  return {
    ...node,
    url: url as string,
    wsUrl: wsUrl as string,
    me,
    post,
    /** The error of a call, or `undefined` if it succeeded. */
    errorOf: async (method: string, ...params: unknown[]) => (await post(request(method, ...params))).error,
    /** It still takes transactions, and has logged no fault of its own. */
    async expectWell() {
      await node.call('mock_fund', me, '1');
      expect(node.output.stderr.filter((line) => /internal error|^\s+at .*:\d+/i.test(line))).toEqual([]);
    },
    /** Publishes a package of test/packages, and gives short forms for calling it. */
    async publish(name: string) {
      const { packageId } = await node.publishBuilt(await compileFixture(`test/packages/${name}`));
      const call = (tx: Transaction, target: string, args: any[] = [], ...typeArguments: string[]) =>
        tx.moveCall({
          target: `${packageId}::${target}`,
          arguments: args.map((each) => (typeof each === 'number' ? tx.pure.u64(each) : each)),
          typeArguments,
        });
      return { packageId, call };
    },
    /** The error of a dev-inspect that ran, with its cause. */
    async inspect(build: (tx: Transaction) => unknown) {
      const transactionBlock = new Transaction();
      build(transactionBlock);
      return (await node.client.devInspectTransactionBlock({ sender: me, transactionBlock })).error;
    },
  };
}
