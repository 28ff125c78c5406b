import { bcs } from '@mysten/sui/bcs';
import type { Signer } from '@mysten/sui/cryptography';
import { Ed25519Keypair } from '@mysten/sui/keypairs/ed25519';
import type { Transaction, TransactionArgument } from '@mysten/sui/transactions';
import { beforeAll, expect } from 'vitest';
import { compileFixture } from '../support/move.js';
import { SHOW_ALL, type TestNode, transactionOf } from '../support/node.js';

export const SUI = 1_000_000_000n;

export type Build = (tx: Transaction) => unknown;

let keysMade = 0;

/** The same keys in every run. */
export function nextSecret() {
  const secret = Buffer.alloc(32, 7);
  secret.writeUInt32BE(++keysMade);
  return secret;
}

export const newKey = () => Ed25519Keypair.fromSecretKey(nextSecret());
export const newAddress = () => newKey().toSuiAddress();

/** A new signer with one coin of each amount. */
export async function newAccount(node: TestNode, amounts = [100n * SUI]) {
  const signer = newKey();
  const address = signer.toSuiAddress();
  const coins: string[] = [];
  for (const amount of amounts) coins.push((await node.fund(address, amount)).objectId);
  return { signer, address, coins };
}

export async function refOf(node: TestNode, id: string) {
  const { objectId, version, digest } = (await node.client.getObject({ id })).data!;
  return { objectId, version, digest };
}

export async function balanceOf(node: TestNode, owner: string, coinType?: string) {
  return BigInt((await node.client.getBalance({ owner, coinType })).totalBalance);
}

export function netGas({ effects }: { effects?: { gasUsed: Record<string, any> } | null }) {
  const { computationCost, storageCost, storageRebate } = effects!.gasUsed;
  return BigInt(computationCost) + BigInt(storageCost) - BigInt(storageRebate);
}

export const payTo =
  (recipient: string, amount: bigint | number): Build =>
  (tx) =>
    tx.transferObjects([tx.splitCoins(tx.gas, [amount])[0]], recipient);

/** With a budget, so that no dry run stands between the transaction and the node's checks. */
export async function bytesOf(node: TestNode, sender: string, build: Build) {
  const transaction = await transactionOf(build);
  transaction.setSenderIfNotSet(sender);
  transaction.setGasBudgetIfNotSet(50_000_000);
  return transaction.build({ client: node.client });
}

export async function sign(signer: Signer, bytes: Uint8Array) {
  return (await signer.signTransaction(bytes)).signature;
}

export function submit(node: TestNode, transactionBlock: Uint8Array, signature: string[]) {
  return node.client.executeTransactionBlock({ transactionBlock, signature, options: SHOW_ALL });
}

export async function send(node: TestNode, signer: Signer, build: Build) {
  const bytes = await bytesOf(node, signer.toSuiAddress(), build);
  return submit(node, bytes, [await sign(signer, bytes)]);
}

/** Sends what the SDK would refuse to build: `edit` changes the decoded `TransactionData`. */
export async function sendEdited(node: TestNode, signer: Signer, build: Build, edit: (data: any) => unknown) {
  const data = bcs.TransactionData.parse(await bytesOf(node, signer.toSuiAddress(), build));
  edit(data.V1);
  const bytes = bcs.TransactionData.serialize(data).toBytes();
  return submit(node, bytes, [await sign(signer, bytes)]);
}

/** Asserts the reason, and that the chain gained no transaction. */
export async function expectRejected(node: TestNode, attempt: () => Promise<unknown>, reason: string) {
  const before = await node.client.getTotalTransactionBlocks();
  await expect(attempt()).rejects.toThrow(reason);
  expect(await node.client.getTotalTransactionBlocks()).toBe(before);
}

/** A transaction's effects as the SDK's own codec reads them. */
export async function effectsOf(node: TestNode, digest: string) {
  const { rawEffects } = await node.client.getTransactionBlock({ digest, options: { showRawEffects: true } });
  const bytes = Uint8Array.from(rawEffects!);
  const effects = bcs.TransactionEffects.parse(bytes);
  expect(bcs.TransactionEffects.serialize(effects).toBytes()).toEqual(bytes);
  return { ...effects.V2!, bytes, changes: Object.fromEntries(effects.V2!.changedObjects) };
}

export async function chainOf(node: TestNode) {
  return (await node.client.getCheckpoint({ id: '0' })).digest;
}

/** Publishes `test/packages/workbench` once for the file. */
export function useWorkbench(node: TestNode) {
  const workbench = {
    published: undefined as unknown as Awaited<ReturnType<TestNode['publishBuilt']>>,
    call: (tx: Transaction, name: string, ...args: TransactionArgument[]) =>
      tx.moveCall({ target: `${workbench.published.packageId}::workbench::${name}`, arguments: args }),
    /** Makes an item and gives it to `place`, or to account 0. */
    async newItem(place?: string | ((tx: Transaction, item: TransactionArgument) => unknown)) {
      const result = await node.execute((tx) => {
        const item = workbench.call(tx, 'new');
        if (typeof place === 'function') place(tx, item);
        else tx.transferObjects([item], place ?? node.accounts[0].address);
      });
      return result.createdId('::workbench::Item');
    },
  };
  beforeAll(async () => {
    workbench.published = await node.publishBuilt(await compileFixture('test/packages/workbench'));
  });
  return workbench;
}
