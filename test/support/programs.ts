import { bcs } from '@mysten/sui/bcs';
import type { Signer } from '@mysten/sui/cryptography';
import { Transaction, type TransactionArgument } from '@mysten/sui/transactions';
import { fromBase58, toHex } from '@mysten/sui/utils';
import { blake2b } from '@noble/hashes/blake2.js';
import { beforeAll } from 'vitest';
import { compileFixture } from './move.js';
import { type Executed, type TestNode, useNode } from './node.js';

export const SUI = '0x2::sui::SUI';
export const SUI_COIN = `0x2::coin::Coin<${SUI}>`;

/** A transaction with short forms for calls and for inputs that the SDK would otherwise correct. */
export class Block extends Transaction {
  node!: TestNode;
  packageId!: string;

  /** `module::function` in the test package, or a full target. */
  call(target: string, args: (TransactionArgument | number)[] = [], ...typeArguments: string[]) {
    return this.moveCall({
      target: target.startsWith('0x') ? target : `${this.packageId}::${target}`,
      arguments: args.map((each) => (typeof each === 'number' ? this.pure.u64(each) : each)),
      typeArguments,
    });
  }

  /** Transfers objects to account 0. */
  keep(...objects: any[]) {
    this.transferObjects(objects, this.node.accounts[0].address);
  }

  /** A resolved input, so that the SDK does not check the call it is used in. */
  async input(objectId: string, as: 'mutable' | 'readOnly' | 'receiving' = 'mutable') {
    const { data } = await this.node.client.getObject({ id: objectId, options: { showOwner: true } });
    const owner = data!.owner as any;
    const initialSharedVersion =
      owner.Shared?.initial_shared_version ?? owner.ConsensusAddressOwner?.start_version;
    if (as === 'receiving') return this.receivingRef(data!);
    if (initialSharedVersion === undefined) return this.objectRef(data!);
    return this.sharedObjectRef({ objectId, initialSharedVersion, mutable: as === 'mutable' });
  }
}

export type BuildBlock = (tx: Block) => unknown;

/** Sui's debug form of a failure, as JSON-RPC reports it. */
export function argumentError(kind: string, argument: number, command: number) {
  return `CommandArgumentError { arg_idx: ${argument}, kind: ${kind} } in command ${command}`;
}

/** Matches an abort, whatever the position of the function in its module. */
export function abortIn(module: string, name: string, code: number) {
  return new RegExp(`^MoveAbort.*Identifier\\("${module}"\\).*Some\\("${name}"\\) }, ${code}\\) in command`);
}

export function runtimeErrorIn(module: string, name: string) {
  return new RegExp(`^MovePrimitiveRuntimeError.*Identifier\\("${module}"\\).*Some\\("${name}"\\)`);
}

/** The ID of the `index`-th object of a transaction, by Sui's rule. */
export function freshId(digest: string, index: number) {
  const preimage = Uint8Array.from([0xf1, ...fromBase58(digest), ...bcs.u64().serialize(index).toBytes()]);
  return `0x${toHex(blake2b(preimage, { dkLen: 32 }))}`;
}

/** The IDs in each list of the effects, leaving out the gas coin and empty lists. */
export function changesOf({ effects }: Pick<Executed, 'effects'>) {
  const lists = ['created', 'mutated', 'unwrapped', 'wrapped', 'deleted', 'unwrappedThenDeleted'] as const;
  const entries = lists.map((list) => {
    const ids = (effects![list] ?? []).map((entry: any) => entry.reference?.objectId ?? entry.objectId);
    return [list, ids.filter((id) => id !== effects!.gasObject.reference.objectId).sort()] as const;
  });
  return Object.fromEntries(entries.filter(([, ids]) => ids.length > 0));
}

/** A node on which `test/packages/programs` is published. */
export function usePrograms() {
  const node = useNode();
  const block = async (build: BuildBlock) => {
    const tx = Object.assign(new Block(), { node, packageId: programs.packageId });
    await build(tx);
    return tx;
  };
  const programs = {
    node,
    packageId: '',
    published: undefined as unknown as Executed,
    block,
    type: (name: string) => `${programs.packageId}::${name}`,
    run: async (build: BuildBlock, signer?: Signer) => node.execute(await block(build), signer),
    /** The error of a transaction that reached the chain, or `undefined` if it succeeded. */
    async failure(build: BuildBlock, signer?: Signer) {
      return (await node.attempt(await block(build), signer)).effects!.status.error;
    },
    async inspect(build: BuildBlock) {
      const sender = node.accounts[0].address;
      return node.client.devInspectTransactionBlock({ sender, transactionBlock: await block(build) });
    },
    /** Makes an `Item` and hands it to `place`, by default to account 0. */
    async item(value = 0, place = (tx: Block, item: TransactionArgument): unknown => tx.keep(item)) {
      return (await programs.run((tx) => place(tx, tx.call('items::new', [value])))).createdId('::Item');
    },
    async object(id: string) {
      const { data } = await node.client.getObject({ id, options: { showContent: true, showOwner: true } });
      return { ...data!, fields: (data?.content as any)?.fields };
    },
  };
  beforeAll(async () => {
    const published = await node.publishBuilt(await compileFixture('test/packages/programs'));
    Object.assign(programs, { packageId: published.packageId, published });
  });
  return programs;
}
