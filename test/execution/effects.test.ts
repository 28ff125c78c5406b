import { bcs } from '@mysten/sui/bcs';
import { TransactionDataBuilder } from '@mysten/sui/transactions';
import { fromBase58, fromBase64, fromHex, normalizeSuiAddress, toBase58, toHex } from '@mysten/sui/utils';
import { blake2b } from '@noble/hashes/blake2.js';
import { describe, expect, it } from 'vitest';
import { useNode } from '../support/node.js';
import {
  type Build,
  bytesOf,
  effectsOf,
  expectRejected,
  newAccount,
  newAddress,
  payTo,
  refOf,
  send,
  sign,
  submit,
  useWorkbench,
} from './support.js';

const node = useNode();
const bench = useWorkbench(node);

const hash = (...parts: Uint8Array[]) => blake2b(Buffer.concat(parts), { dkLen: 32 });
const digestOf = (name: string, bytes: Uint8Array) => toBase58(hash(Buffer.from(`${name}::`), bytes));
const run = async (build: Build) => effectsOf(node, (await node.execute(build)).digest);
const me = () => node.accounts[0].address;
const share = (tx: any, item: any) => bench.call(tx, 'share', item);
const stateOf = (change: any) => [
  change.inputState.$kind,
  change.outputState.$kind,
  change.idOperation.$kind,
];

async function lastTransactionOf(id: string) {
  return (await node.client.getObject({ id, options: { showPreviousTransaction: true } })).data!
    .previousTransaction!;
}

describe('digests and IDs', () => {
  it("are those that the SDK's codecs and Sui's hashing rules give", async () => {
    const { signer, address, coins } = await newAccount(node);
    const recipient = newAddress();
    const bytes = await bytesOf(node, address, payTo(recipient, 7));
    const { digest } = await submit(node, bytes, [await sign(signer, bytes)]);
    const effects = await effectsOf(node, digest);
    expect(effects.transactionDigest).toBe(TransactionDataBuilder.getDigestFromBytes(bytes));

    const id = `0x${toHex(hash(Uint8Array.of(0xf1), fromBase58(digest), bcs.u64().serialize(0).toBytes()))}`;
    const coin = bcs.Object.serialize({
      data: {
        Move: {
          type: { GasCoin: null },
          hasPublicTransfer: true,
          version: effects.lamportVersion,
          contents: Buffer.concat([fromHex(id), bcs.u64().serialize(7).toBytes()]),
        },
      },
      owner: { AddressOwner: recipient },
      previousTransaction: digest,
      storageRebate: 988_000,
    });
    expect(effects.changes[id].outputState.ObjectWrite![0]).toBe(digestOf('Object', coin.toBytes()));
    expect(effects.changedObjects.map(([changed]) => changed)).toEqual([id, coins[0]].sort());
    expect(effects.changedObjects[effects.gasObjectIndex!][0]).toBe(coins[0]);
    expect(effects.eventsDigest).toBeNull();
  });

  it('cover the events', async () => {
    const item = await bench.newItem();
    const { digest, events } = await node.execute((tx) => bench.call(tx, 'mark', tx.object(item)));
    const { packageId } = bench.published;
    const Event = bcs.tuple([bcs.Address, bcs.string(), bcs.Address, bcs.StructTag, bcs.byteVector()]);
    const type = { address: packageId, module: 'workbench', name: 'Marked', typeParams: [] };
    const encoded = bcs
      .vector(Event)
      .serialize([[packageId, 'workbench', me(), type, fromBase64(events![0].bcs)]]);
    expect((await effectsOf(node, digest)).eventsDigest).toBe(
      digestOf('TransactionEvents', encoded.toBytes()),
    );
  });
});

describe('versions', () => {
  it('are one more than the highest input, read-only ones included', async () => {
    const shared = await bench.newItem(share);
    for (let count = 0; count < 3; count++)
      await node.execute((tx) => bench.call(tx, 'mark', tx.object(shared)));
    const before = await refOf(node, shared);
    const { signer, coins } = await newAccount(node);
    const dependencies = [
      await lastTransactionOf(shared),
      await lastTransactionOf(coins[0]),
      bench.published.digest,
    ];

    const { digest } = await node.execute((tx) => bench.call(tx, 'look', tx.object(shared)), signer);
    const effects = await effectsOf(node, digest);
    expect(effects.lamportVersion).toBe(String(BigInt(before.version) + 1n));
    expect((await refOf(node, coins[0])).version).toBe(effects.lamportVersion);
    expect(await refOf(node, shared)).toEqual(before);
    expect(effects.unchangedConsensusObjects).toMatchObject([
      [shared, { ReadOnlyRoot: [before.version, before.digest] }],
    ]);
    expect(effects.dependencies).toEqual(
      dependencies.sort((a, b) => Buffer.compare(fromBase58(a), fromBase58(b))),
    );
  });

  it('rise for an owned input that is only read or not used at all, and never for an immutable one', async () => {
    const [read, unused] = [await bench.newItem(), await bench.newItem()];
    const frozen = await bench.newItem((tx, item) => bench.call(tx, 'make_immutable', item));
    const effects = await run((tx) => {
      for (const item of [read, frozen]) bench.call(tx, 'look', tx.object(item));
      tx.object(unused);
    });
    expect(stateOf(effects.changes[read])).toEqual(['Exist', 'ObjectWrite', 'None']);
    expect((await refOf(node, unused)).version).toBe(effects.lamportVersion);
    expect(effects.changes[frozen]).toBeUndefined();
    expect(effects.unchangedConsensusObjects).toEqual([]);
  });

  it('start at 1 for a package, which depends on the packages it names', async () => {
    const effects = await effectsOf(node, bench.published.digest);
    const change = effects.changes[bench.published.packageId];
    expect(stateOf(change)).toEqual(['NotExist', 'PackageWrite', 'Created']);
    expect(change.outputState.PackageWrite![0]).toBe('1');
    expect(effects.dependencies).toContain(await lastTransactionOf(normalizeSuiAddress('0x2')));
  });
});

describe('wrapping', () => {
  async function wrapped() {
    const item = await bench.newItem();
    const result = await node.execute((tx) =>
      tx.transferObjects([bench.call(tx, 'wrap', tx.object(item))], me()),
    );
    expect(stateOf((await effectsOf(node, result.digest)).changes[item])).toEqual([
      'Exist',
      'NotExist',
      'None',
    ]);
    return { item, crate: result.createdId('::Crate') };
  }

  it('and unwrapping keep the ID', async () => {
    const { item, crate } = await wrapped();
    const { changes } = await run((tx) =>
      tx.transferObjects([bench.call(tx, 'unwrap', tx.object(crate))], me()),
    );
    expect(stateOf(changes[item])).toEqual(['NotExist', 'ObjectWrite', 'None']);
    expect(stateOf(changes[crate])).toEqual(['Exist', 'NotExist', 'Deleted']);
  });

  it('and deleting leave a record of the ID', async () => {
    const { item, crate } = await wrapped();
    const { changes } = await run((tx) =>
      bench.call(tx, 'destroy', bench.call(tx, 'unwrap', tx.object(crate))),
    );
    expect(stateOf(changes[item])).toEqual(['NotExist', 'NotExist', 'Deleted']);
  });

  it('a new object records its creation, and deleting one records nothing', async () => {
    const { changedObjects } = await run((tx) => {
      tx.transferObjects([bench.call(tx, 'wrap', bench.call(tx, 'new'))], me());
      bench.call(tx, 'destroy', bench.call(tx, 'new'));
    });
    expect(changedObjects.map(([, change]) => stateOf(change).join()).sort()).toEqual([
      'Exist,ObjectWrite,None',
      'NotExist,NotExist,Created',
      'NotExist,ObjectWrite,Created',
    ]);
  });
});

describe('consensus objects', () => {
  const ownerAfter = async (id: string, build: Build) => {
    const effects = await run(build);
    return { owner: effects.changes[id].outputState.ObjectWrite![1], version: effects.lamportVersion };
  };

  it('keep their initial version when they are changed or shared again', async () => {
    const item = await bench.newItem(share);
    const Shared = { initialSharedVersion: (await refOf(node, item)).version };
    expect((await ownerAfter(item, (tx) => bench.call(tx, 'mark', tx.object(item)))).owner).toMatchObject({
      Shared,
    });
    expect((await ownerAfter(item, (tx) => share(tx, tx.object(item)))).owner).toMatchObject({ Shared });
  });

  it('of a party get a new start version only with a new owner', async () => {
    const item = await bench.newItem();
    const giveTo = (owner: string) =>
      ownerAfter(item, (tx) => bench.call(tx, 'give_to_party', tx.object(item), tx.pure.address(owner)));
    const first = await giveTo(me());
    expect(first.owner.ConsensusAddressOwner).toEqual({ owner: me(), startVersion: first.version });
    expect((await giveTo(me())).owner).toEqual(first.owner);
    const moved = await giveTo(newAddress());
    expect(moved.owner.ConsensusAddressOwner!.startVersion).toBe(moved.version);
  });

  it('fail a transaction in the epoch of their deletion, and reject it afterwards', async () => {
    const { objectId, version } = await refOf(node, await bench.newItem(share));
    const mark: Build = (tx) =>
      bench.call(tx, 'mark', tx.sharedObjectRef({ objectId, initialSharedVersion: version, mutable: true }));
    const deletion = await run((tx) => bench.call(tx, 'destroy', tx.object(objectId)));
    const { signer } = await newAccount(node);

    const late = await send(node, signer, mark);
    expect(late.effects!.status.error).toBe('InputObjectDeleted');
    const effects = await effectsOf(node, late.digest);
    expect(effects.unchangedConsensusObjects).toMatchObject([
      [objectId, { MutateConsensusStreamEnded: deletion.lamportVersion }],
    ]);
    expect(effects.dependencies).toContain(deletion.transactionDigest);
    expect(BigInt(effects.lamportVersion)).toBe(BigInt(deletion.lamportVersion) + 1n);

    await node.advanceEpoch();
    await expectRejected(
      node,
      () => send(node, signer, mark),
      `Could not find the referenced object ${objectId}`,
    );
  });
});

describe('receiving', () => {
  it('depends on the sending, aborts a second time in the epoch, and is rejected afterwards', async () => {
    const { signer, address } = await newAccount(node);
    const parent = await bench.newItem(address);
    const sent = await refOf(node, await bench.newItem(parent));
    const sending = await lastTransactionOf(sent.objectId);
    const receive = () =>
      send(node, signer, (tx) =>
        tx.transferObjects([bench.call(tx, 'receive', tx.object(parent), tx.receivingRef(sent))], address),
      );

    const effects = await effectsOf(node, (await receive()).digest);
    expect(effects.dependencies).toContain(sending);
    expect(BigInt(effects.lamportVersion)).toBe(BigInt(sent.version) + 1n);
    expect(effects.changes[sent.objectId].inputState.Exist![1]).toMatchObject({ AddressOwner: parent });

    expect((await receive()).effects!.status.error).toMatch(
      /function_name: Some\("receive_impl"\) \}, 3\) in command 0$/,
    );
    await node.advanceEpoch();
    await expectRejected(node, receive, 'is unavailable for consumption');
  });
});
