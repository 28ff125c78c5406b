// The layout is that of Sui's sui-indexer-alt-framework; what is signed is from its AuthoritySignInfo.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bcs } from '@mysten/sui/bcs';
import { GrpcTypes } from '@mysten/sui/grpc';
import { fromBase64, toBase58, toBase64 } from '@mysten/sui/utils';
import { bls12_381 } from '@noble/curves/bls12-381.js';
import { blake2b } from '@noble/hashes/blake2.js';
import { decompress } from 'fzstd';
import { expect, it, onTestFinished } from 'vitest';
import { type NodeOptions, startNode } from '../../server/index.js';
import { packagePath } from '../../src/types/package-root.js';
import { graphqlOf } from '../graphql/support.js';
import { grpcClient, mask } from '../grpc/support.js';
import { newHome } from '../sui/home.js';
import { SOMEONE } from '../support/counter.js';
import { temporaryFolder } from '../support/move.js';
import { startTestNode } from '../support/node.js';

const WATERMARK = '_metadata/watermark/checkpoint_blob.json';
/** A Roaring bitmap that holds 0. */
const FIRST_SIGNER = '3a3000000100000000000000100000000000';

const Digest = bcs.byteVector().transform({ output: (bytes) => toBase58(bytes), input: fromBase64 });
const Summary = bcs.struct('CheckpointSummary', {
  epoch: bcs.u64(),
  sequenceNumber: bcs.u64(),
  total: bcs.u64(),
  contentDigest: Digest,
  previousDigest: bcs.option(Digest),
  gas: bcs.fixedArray(4, bcs.u64()),
  timestampMs: bcs.u64(),
  commitments: bcs.vector(bcs.u8()),
  endOfEpoch: bcs.option(
    bcs.struct('End', { committee: bcs.vector(bcs.tuple([bcs.byteVector(), bcs.u64()])) }),
  ),
});
const Contents = bcs.enum('CheckpointContents', {
  V1: null,
  V2: bcs.vector(
    bcs.struct('Entry', {
      transaction: Digest,
      effects: Digest,
      signatures: bcs.vector(bcs.tuple([bcs.byteVector(), bcs.option(bcs.u64())])),
    }),
  ),
});

const digestOf = (name: string, bytes: Uint8Array | undefined) =>
  toBase58(blake2b(Buffer.concat([Buffer.from(`${name}::`), bytes!]), { dkLen: 32 }));
const decode = (file: Uint8Array) => GrpcTypes.Checkpoint.fromBinary(decompress(file));
const numbersIn = (folder: string) =>
  readdirSync(folder)
    .flatMap((name) => /^(\d+)\.binpb\.zst$/.exec(name)?.[1] ?? [])
    .map(Number)
    .sort((left, right) => left - right);
const read = (folder: string, name: string) => readFileSync(join(folder, name));
const tipOf = (folder: string) => JSON.parse(String(read(folder, WATERMARK))).checkpoint_hi_inclusive;

async function start(options: NodeOptions) {
  const node = await startTestNode(options);
  onTestFinished(node.close);
  return node;
}

/** The folder has every checkpoint of the node and no other, as its HTTP store gives them. */
async function expectInStep(
  node: { url: string; status(): Promise<{ checkpoint: string }> },
  folder: string,
) {
  const tip = Number((await node.status()).checkpoint);
  expect(tipOf(folder)).toBe(tip);
  expect(numbersIn(folder)).toEqual(Array.from({ length: tip + 1 }, (_, number) => number));
  for (const name of [
    ...numbersIn(folder).map((number) => `${number}.binpb.zst`),
    'epochs.json',
    WATERMARK,
  ]) {
    const served = await (await fetch(`${node.url}/checkpoints/${name}`)).arrayBuffer();
    expect(read(folder, name).equals(Buffer.from(served)), name).toBe(true);
  }
}

it('the files alone give a signed chain of digests, and every live object', async () => {
  const folder = temporaryFolder();
  const node = await start({ dataIngestionDir: folder, fixture: packagePath('fixtures/example.json') });
  const { objectId: coin } = await node.fund(node.accounts[0].address, 5);
  await node.execute((tx) => tx.mergeCoins(tx.gas, [coin]));
  await node.execute((tx) => {
    const bag = tx.moveCall({ target: '0x2::bag::new' });
    tx.moveCall({
      target: '0x2::bag::add',
      typeArguments: ['u8', '0x2::coin::Coin<0x2::sui::SUI>'],
      arguments: [bag, tx.pure.u8(1), tx.splitCoins(tx.gas, [1])],
    });
    tx.transferObjects([bag], SOMEONE);
  });
  await node.advanceEpoch();
  await node.execute((tx) =>
    tx.moveCall({
      target: '0x2::coin::send_funds',
      typeArguments: ['0x2::sui::SUI'],
      arguments: [tx.splitCoins(tx.gas, [9]), tx.pure.address(SOMEONE)],
    }),
  );
  await node.createCheckpoint();
  await expectInStep(node, folder);

  const { validators } = await node.client.getCommitteeInfo({ epoch: '0' });
  let validatorKey = fromBase64(validators[0][0]);
  let previous: string | null = null;
  const live = new Map<string, string>();
  const epochEnds = [];
  for (const number of numbersIn(folder)) {
    const { summary, signature, contents, transactions, objects } = decode(
      read(folder, `${number}.binpb.zst`),
    );
    const fields = Summary.parse(summary!.bcs!.value!);
    expect(fields).toMatchObject({
      sequenceNumber: String(number),
      previousDigest: previous,
      contentDigest: digestOf('CheckpointContents', contents!.bcs!.value),
    });
    previous = digestOf('CheckpointSummary', summary!.bcs!.value);
    if (number === 0)
      expect((await grpcClient(node).core.getChainIdentifier()).chainIdentifier).toBe(previous);

    const signed = Buffer.concat([
      Uint8Array.of(2, 0, 0),
      summary!.bcs!.value!,
      bcs.u64().serialize(signature!.epoch!).toBytes(),
    ]);
    const { shortSignatures } = bls12_381;
    expect(shortSignatures.verify(signature!.signature!, shortSignatures.hash(signed), validatorKey)).toBe(
      true,
    );
    expect(Buffer.from(signature!.bitmap!).toString('hex')).toBe(FIRST_SIGNER);
    if (fields.endOfEpoch) {
      validatorKey = fields.endOfEpoch.committee[0][0];
      epochEnds.push(number);
    }

    expect(
      transactions.map(({ transaction, effects }) => ({
        transaction: digestOf('TransactionData', transaction!.bcs!.value),
        effects: digestOf('TransactionEffects', effects!.bcs!.value),
      })),
    ).toMatchObject(
      Contents.parse(contents!.bcs!.value!).V2!.map(({ transaction, effects }) => ({ transaction, effects })),
    );
    const held = new Map(
      objects!.objects.map(({ bcs: object }) => [
        digestOf('Object', object!.value),
        toBase64(object!.value!),
      ]),
    );
    for (const { effects, events } of transactions) {
      const { changedObjects, eventsDigest } = bcs.TransactionEffects.parse(effects!.bcs!.value!).V2!;
      if (eventsDigest) expect(digestOf('TransactionEvents', events!.bcs!.value)).toBe(eventsDigest);
      for (const [id, { inputState, outputState }] of changedObjects) {
        if (inputState.Exist) expect(held.get(inputState.Exist[0][1])).toBe(live.get(id));
        const written = outputState.ObjectWrite?.[0] ?? outputState.PackageWrite?.[1];
        if (written) live.set(id, held.get(written)!);
        else if (outputState.NotExist) live.delete(id);
      }
    }
  }
  expect(JSON.parse(String(read(folder, 'epochs.json')))).toEqual(epochEnds);
  expect(epochEnds).toHaveLength(1);
  expect(live.has(coin)).toBe(false);

  const onNode = new Map<string, string>();
  const { ask } = graphqlOf(node);
  const listed = async (field: string) => {
    for (let after = null, more = true; more; ) {
      const query = `query($after: String) { page: ${field} after: $after) { nodes { address objectBcs } pageInfo { hasNextPage endCursor } } }`;
      const { page }: any = await ask(query, { after });
      for (const { address, objectBcs } of page.nodes) onNode.set(address, objectBcs);
      ({ hasNextPage: more, endCursor: after } = page.pageInfo);
    }
  };
  await listed('packages(first: 50,');
  for (const address of [...onNode.keys()])
    await listed(`objects(filter: { type: "${address}" }, first: 50,`);
  expect(live).toEqual(onNode);
});

it('every transport gives the same signature', async () => {
  const node = await start({});
  const { response } = await grpcClient(node).ledgerService.getCheckpoint({
    checkpointId: { oneofKind: 'sequenceNumber', sequenceNumber: 1n },
    ...mask('signature'),
  });
  const file = await (await fetch(`${node.url}/checkpoints/1.binpb.zst`)).arrayBuffer();
  expect(response.checkpoint!.signature).toEqual(decode(new Uint8Array(file)).signature);
  const signature = toBase64(response.checkpoint!.signature!.signature!);
  expect((await node.client.getCheckpoint({ id: '1' })).validatorSignature).toBe(signature);
  expect(
    await graphqlOf(node).ask(
      '{ checkpoint(sequenceNumber: 1) { validatorSignatures { signature signersMap } } }',
    ),
  ).toEqual({
    checkpoint: { validatorSignatures: { signature, signersMap: [0] } },
  });
});

it('a revert removes the later files, and one to another branch rewrites them', async () => {
  const folder = temporaryFolder();
  const node = await start({ dataIngestionDir: folder });
  const before = await node.snapshot();
  await node.advanceEpoch(2);
  const branch = await node.snapshot();
  await node.revert(before);
  await expectInStep(node, folder);
  await node.createCheckpoint(4);
  await node.revert(branch);
  await expectInStep(node, folder);
  await node.reset();
  await expectInStep(node, folder);
});

it("a start replaces another chain's files, fills in a stored chain's, and keeps all others", async () => {
  const [folder, dataDir] = [temporaryFolder(), temporaryFolder()];
  writeFileSync(join(folder, 'notes.txt'), 'mine');
  const other = await start({ dataIngestionDir: folder, seed: 'other' });
  await other.createCheckpoint(6);
  await other.close();
  const stored = await start({ dataDir });
  await stored.createCheckpoint(2);
  await stored.close();
  await expectInStep(await start({ dataDir, dataIngestionDir: folder }), folder);
  expect(String(read(folder, 'notes.txt'))).toBe('mine');
});

it('a folder that cannot be written is named, and catches up when it can be', async () => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'file'), '');
  await expect(startNode({ dataIngestionDir: join(folder, 'file') })).rejects.toThrow(
    'Cannot write checkpoints to --data-ingestion-dir',
  );

  const node = await startNode({ dataIngestionDir: folder });
  onTestFinished(node.close);
  const obstacle = join(folder, '2.binpb.zst');
  mkdirSync(obstacle);
  await node.createCheckpoint(2);
  expect(tipOf(folder)).toBe(1);
  rmSync(obstacle, { recursive: true });
  await node.createCheckpoint();
  await expectInStep(node, folder);
});

it('the HTTP store says 404 for what is to come, and 410 for what is pruned', async () => {
  const node = await start({ keepCheckpoints: 2 });
  const { checkpoint } = await node.createCheckpoint(10);
  const statusOf = async (name: string, method = 'GET') =>
    (await fetch(`${node.url}/checkpoints/${name}`, { method })).status;
  expect(await statusOf(`${checkpoint}.binpb.zst`, 'HEAD')).toBe(200);
  expect(await statusOf(`${Number(checkpoint) + 1}.binpb.zst`, 'HEAD')).toBe(404);
  expect(await statusOf('3.binpb.zst')).toBe(410);
  expect(await statusOf('3.chk')).toBe(404);
});

it('sui start writes them too', async () => {
  const folder = temporaryFolder();
  await newHome().start('--force-regenesis', '--data-ingestion-dir', folder);
  expect(decode(read(folder, '1.binpb.zst')).sequenceNumber).toBe(1n);
});
