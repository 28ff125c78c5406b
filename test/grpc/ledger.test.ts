import { bcs } from '@mysten/sui/bcs';
import { GrpcTypes } from '@mysten/sui/grpc';
import { toBase58 } from '@mysten/sui/utils';
import { blake2b } from '@noble/hashes/blake2.js';
import { describe, expect, it } from 'vitest';
import { long, UNKNOWN_DIGEST, useShowcase } from '../json-rpc/showcase.js';
import { SHOW_ALL, startTestNode, useNode } from '../support/node.js';
import { base64Of, failureOf, framesOf, GAS_COIN, grpcClient, mask, SUI, useGrpc } from './support.js';

const START = 1_700_000_000_250;
const node = useNode({ frozenClock: true, startTime: START });
const grpc = useGrpc(node);
const showcase = useShowcase(node);
const ledger = () => grpc().ledgerService;

/** Sui's digest of a value: BLAKE2b of its type's name and its BCS. */
function digestOf({ name, value }: GrpcTypes.Bcs) {
  return toBase58(blake2b(Buffer.concat([Buffer.from(`${name}::`), value!]), { dkLen: 32 }));
}

describe('GetServiceInfo', () => {
  it('gives the genesis digest and the latest checkpoint, in the reply and in the headers', async () => {
    const { response, headers } = await ledger().getServiceInfo({});
    const genesis = await node.client.getCheckpoint({ id: '0' });
    const height = await node.client.getLatestCheckpointSequenceNumber();
    expect(response).toMatchObject({
      chainId: genesis.digest,
      chain: 'unknown',
      epoch: 0n,
      checkpointHeight: BigInt(height),
      timestamp: { seconds: 1_700_000_000n, nanos: 250_000_000 },
      lowestAvailableCheckpoint: 0n,
      server: expect.stringMatching(/^sui-mock-node\/\d/),
    });
    expect(headers).toMatchObject({
      'x-sui-chain-id': genesis.digest,
      'x-sui-chain': 'unknown',
      'x-sui-epoch': '0',
      'x-sui-checkpoint-height': height,
      'x-sui-timestamp-ms': String(START),
      'x-sui-timestamp': '2023-11-14T22:13:20.250Z',
      'x-sui-lowest-available-checkpoint': '0',
      'x-sui-lowest-available-checkpoint-objects': '0',
    });
  });
});

describe('GetObject', () => {
  it('gives the reference by default, and otherwise what the mask names', async () => {
    const objectId = await showcase.newItem(5);
    const { version, digest } = (await node.client.getObject({ id: objectId })).data!;
    const read = async (options = {}) => (await ledger().getObject({ objectId, ...options })).response.object;
    expect(await read()).toEqual({ objectId, version: BigInt(version), digest });
    expect(await read(mask('owner.kind', 'object_type'))).toEqual({
      objectId,
      version: BigInt(version),
      objectType: showcase.type('Item'),
      owner: { kind: GrpcTypes.Owner_OwnerKind.ADDRESS, address: node.accounts[0].address },
    });
    const whole = (await read(mask('*')))!;
    expect(digestOf(whole.bcs!)).toBe(digest);
    expect(whole.contents!.name).toBe(showcase.type('Item'));
    expect(bcs.struct('Item', { id: bcs.Address, value: bcs.u64() }).parse(whole.contents!.value!)).toEqual({
      id: objectId,
      value: '5',
    });
    expect(whole).toMatchObject({ hasPublicTransfer: true });
    expect([whole.balance, whole.package, whole.display]).toEqual([undefined, undefined, undefined]);
  });

  it("renders Move values in gRPC's JSON", async () => {
    const objectId = await showcase.newSample();
    const { object } = await grpc().getObject({ objectId, include: { json: true } });
    expect(object.json).toEqual({
      id: objectId,
      small: 4_000_000_000,
      large: String(2n ** 200n),
      flag: true,
      creator: long('0xcafe'),
      name: 'Tea & {cake} ☕',
      code: 'ABC',
      bytes: 'AP9B',
      link: 'https://example.com/a',
      target: long('0x7'),
      kind: SUI.slice(2),
      funds: '0',
      some: { x: 1, y: '2' },
      none: null,
      nickname: 'Earl',
      point: { x: 1, y: '2' },
      pair: { pos0: 3, pos1: false },
      points: [
        { x: 1, y: '2' },
        { x: 5, y: '6' },
      ],
      shape: { '@variant': 'Square', side: 9 },
      scores: { contents: [{ key: 'ann', value: '10' }] },
      created_at: '1681318800000',
    });
  });

  it('renders a Display from the registry, and no legacy one', async () => {
    const objectId = await showcase.newSample();
    const typeArguments = [showcase.type('Sample')];
    const display = async () =>
      (await grpc().getObject({ objectId, include: { display: true } })).object.display;
    await showcase.keep((tx) => {
      const legacy = tx.moveCall({
        target: '0x2::display::new_with_fields',
        typeArguments,
        arguments: [
          tx.object(showcase.publisher),
          tx.pure.vector('string', ['a']),
          tx.pure.vector('string', ['b']),
        ],
      });
      tx.moveCall({ target: '0x2::display::update_version', typeArguments, arguments: [legacy] });
      return legacy;
    });
    expect(await display()).toBeNull();
    await showcase.keep((tx) => {
      const call = (name: string, ...args: any[]) =>
        tx.moveCall({ target: `0x2::display_registry::${name}`, typeArguments, arguments: args });
      const [entry, cap] = call('new_with_publisher', tx.object('0xd'), tx.object(showcase.publisher));
      call('set', entry, cap, tx.pure.string('title'), tx.pure.string('{code}-{point.y}'));
      call('set', entry, cap, tx.pure.string('broken'), tx.pure.string('{code'));
      call('share', entry);
      return cap;
    });
    expect(await display()).toEqual({ output: { title: 'ABC-2' }, errors: { broken: expect.any(String) } });
  });

  it('gives a package its modules, and a coin its balance', async () => {
    const { objectId } = await node.fund(node.accounts[1].address, 123);
    const { response } = await ledger().batchGetObjects({
      requests: [{ objectId: showcase.packageId }, { objectId }],
      ...mask('object_type', 'package', 'balance'),
    });
    const [published, coin] = response.objects.map(({ result }: any) => result.object);
    expect(coin).toMatchObject({ objectType: GAS_COIN, balance: 123n });
    expect(published.objectType).toBe('package');
    expect(published.package.modules.map(({ name }: any) => name)).toEqual(['relay', 'showcase']);
    expect(published.package.linkage.map(({ originalId }: any) => originalId)).toEqual([
      long('0x1'),
      long('0x2'),
    ]);
    expect(published.package.typeOrigins).toContainEqual({
      moduleName: 'showcase',
      datatypeName: 'Item',
      packageId: showcase.packageId,
    });
  });

  it('finds an old version of an object that is gone', async () => {
    const objectId = await showcase.newItem();
    const { version } = (await ledger().getObject({ objectId })).response.object!;
    const { effects } = await node.execute((tx) => showcase.call(tx, 'delete', tx.object(objectId)));
    const deletedAt = BigInt(effects!.deleted![0].version);
    expect((await ledger().getObject({ objectId, version })).response.object!.version).toBe(version);
    expect(await failureOf(ledger().getObject({ objectId }))).toEqual({
      code: 'NOT_FOUND',
      message: `Object ${objectId} not found`,
    });
    expect(await failureOf(ledger().getObject({ objectId, version: deletedAt }))).toEqual({
      code: 'NOT_FOUND',
      message: `Object ${objectId} with version ${deletedAt} not found`,
    });
  });

  it.each([
    [{}, 'missing object_id'],
    [{ objectId: 'zz' }, 'invalid object_id: Unable to parse Address (must be hex string of length 32)'],
    [{ objectId: '0x6', ...mask('objectId') }, 'invalid read_mask path: objectId'],
    [{ objectId: '0x6', ...mask('version.low') }, 'invalid read_mask path: version.low'],
  ])('refuses %j', async (request, message) => {
    expect(await failureOf(ledger().getObject(request))).toEqual({ code: 'INVALID_ARGUMENT', message });
  });

  it('answers each item of a batch on its own, up to 1000', async () => {
    const { response } = await ledger().batchGetObjects({
      requests: [{ objectId: '0x99' }, { objectId: '0x6' }],
    });
    expect(response.objects.map(({ result }) => result)).toMatchObject([
      { error: { code: 5, message: `Object ${long('0x99')} not found` } },
      { object: { objectId: long('0x6') } },
    ]);
    expect(
      await failureOf(ledger().batchGetObjects({ requests: Array(1001).fill({ objectId: '0x6' }) })),
    ).toEqual({
      code: 'INVALID_ARGUMENT',
      message: 'number of batch requests exceed limit of 1000',
    });
  });
});

describe('GetTransaction', () => {
  it('agrees with JSON-RPC, and each digest is the hash of the BCS beside it', async () => {
    const item = await showcase.newItem();
    const { digest } = await node.execute((tx) => {
      showcase.call(tx, 'tick', tx.pure.u64(7), tx.pure.u64(1));
      tx.moveCall({ target: '0x2::clock::timestamp_ms', arguments: [tx.object.clock()] });
      tx.transferObjects([tx.object(item), tx.splitCoins(tx.gas, [9])], long('0xb0b'));
    });
    const expected = await node.client.getTransactionBlock({ digest, options: SHOW_ALL });
    expect((await ledger().getTransaction({ digest })).response.transaction).toEqual(
      GrpcTypes.ExecutedTransaction.create({ digest }),
    );
    const whole = (await ledger().getTransaction({ digest, ...mask('*') })).response.transaction!;
    const { transaction, effects, events } = whole;
    expect([transaction, effects, events].map((part) => digestOf(part!.bcs!))).toEqual([
      digest,
      effects!.digest,
      expected.effects!.eventsDigest,
    ]);
    expect(whole.signatures.map((signature) => base64Of(signature.bcs!.value))).toEqual(
      expected.transaction!.txSignatures,
    );
    expect(whole.checkpoint).toBe(BigInt(expected.checkpoint!));
    const { transactions } = await node.client.getCheckpoint({ id: expected.checkpoint! });
    expect(whole.transactionIndex).toBe(BigInt(transactions.indexOf(digest)));
    expect(whole.balanceChanges).toContainEqual({ address: long('0xb0b'), coinType: SUI, amount: '9' });
    expect(effects!.dependencies).toEqual(expected.effects!.dependencies);
    expect(effects!.gasObject!.outputDigest).toBe(expected.effects!.gasObject.reference.digest);
    expect(effects!.changedObjects.find(({ objectId }) => objectId === item)).toMatchObject({
      objectType: showcase.type('Item'),
      inputOwner: { address: node.accounts[0].address },
      outputOwner: { address: long('0xb0b') },
      outputVersion: effects!.lamportVersion,
    });
    expect(effects!.unchangedConsensusObjects).toMatchObject([
      { objectId: long('0x6'), objectType: `${long('0x2')}::clock::Clock` },
    ]);
    expect(GrpcTypes.Event.toJson(events!.events[0])).toEqual({
      packageId: showcase.packageId,
      module: 'showcase',
      sender: node.accounts[0].address,
      eventType: showcase.type('Tick'),
      contents: { name: showcase.type('Tick'), value: bcs.u64().serialize(7).toBase64() },
      json: { number: '7' },
    });
    const versionsOf = (id: string) =>
      whole.objects!.objects.filter(({ objectId }) => objectId === id).length;
    expect([versionsOf(item), versionsOf(long('0x6'))]).toEqual([2, 1]);
  });

  it('reports an unknown or malformed digest, alone and in a batch', async () => {
    const message = `Transaction ${UNKNOWN_DIGEST} not found`;
    expect(await failureOf(ledger().getTransaction({ digest: UNKNOWN_DIGEST }))).toEqual({
      code: 'NOT_FOUND',
      message,
    });
    const { digest } = showcase.published;
    const { response } = await ledger().batchGetTransactions({ digests: [UNKNOWN_DIGEST, '0', digest] });
    expect(response.transactions.map(({ result }) => result)).toMatchObject([
      { error: { code: 5, message } },
      { error: { code: 3, details: [{ typeUrl: 'type.googleapis.com/google.rpc.BadRequest' }] } },
      { transaction: { digest } },
    ]);
    expect(
      (await failureOf(ledger().batchGetTransactions({ digests: Array(201).fill(digest) }))).message,
    ).toBe('number of batch requests exceed limit of 200');
  });

  it('shows a transaction at once with timed checkpoints, in a checkpoint sealed for it', async () => {
    const ticking = await startTestNode({ checkpointIntervalMs: 3_600_000 });
    try {
      const { digest } = await ticking.fund(long('0xb0b'), 1);
      const { ledgerService } = grpcClient(ticking);
      const { checkpoint } = await ticking.status();
      const { response } = await ledgerService.getTransaction({ digest, ...mask('checkpoint') });
      expect(response.transaction!.checkpoint).toBe(BigInt(checkpoint) + 1n);

      const later = await ticking.fund(long('0xb0b'), 1);
      const frames = await framesOf(
        ledgerService.listTransactions({ startCheckpoint: BigInt(checkpoint) + 2n }),
      );
      expect(frames.flatMap(({ transaction }) => transaction?.digest ?? [])).toEqual([later.digest]);
    } finally {
      await ticking.close();
    }
  });
});

describe('GetCheckpoint', () => {
  const latest = { checkpointId: { oneofKind: undefined } };
  const numbered = (sequenceNumber: bigint) => ({
    checkpointId: { oneofKind: 'sequenceNumber' as const, sequenceNumber },
  });

  it('finds the latest, and any by number or digest', async () => {
    const { checkpoint: number } = await node.createCheckpoint();
    const { digest } = await node.client.getCheckpoint({ id: String(number) });
    const expected = { sequenceNumber: BigInt(number), digest, transactions: [] };
    for (const request of [
      latest,
      numbered(BigInt(number)),
      { checkpointId: { oneofKind: 'digest', digest } },
    ]) {
      expect((await ledger().getCheckpoint(request as any)).response.checkpoint).toEqual(expected);
    }
    expect(await failureOf(ledger().getCheckpoint(numbered(2n ** 64n - 1n)))).toEqual({
      code: 'NOT_FOUND',
      message: 'Checkpoint 18446744073709551615 not found',
    });
  });

  it('renders every kind of system transaction, in checkpoints whose hashes chain', async () => {
    await node.execute((tx) =>
      tx.moveCall({
        target: '0x2::object::id',
        typeArguments: ['0x2::clock::Clock'],
        arguments: [tx.object.clock()],
      }),
    );
    await node.advanceClock(1000);
    const { checkpoint: last } = await node.advanceEpoch();
    const kinds = new Set<string>();
    let previousDigest: string | undefined;
    for (let number = 0n; number <= BigInt(last); number++) {
      const checkpoint = (await ledger().getCheckpoint({ ...numbered(number), ...mask('*') })).response
        .checkpoint!;
      const { summary, contents, transactions } = checkpoint;
      expect(summary!.previousDigest).toBe(previousDigest);
      expect([digestOf(summary!.bcs!), digestOf(contents!.bcs!)]).toEqual([
        checkpoint.digest,
        summary!.contentDigest,
      ]);
      expect(contents!.transactions.map(({ transaction, effects }) => [transaction, effects])).toEqual(
        transactions.map(({ digest, effects }) => [digest, effects!.digest]),
      );
      for (const [index, { transaction, objects, effects }] of transactions.entries()) {
        const kind = GrpcTypes.TransactionKind_Kind[transaction!.kind!.kind!];
        kinds.add(kind);
        expect(contents!.transactions[index].signatures).toHaveLength(
          /GENESIS|END_OF_EPOCH/.test(kind) ? 0 : 1,
        );
        expect(objects).toBeUndefined();
        const digests = checkpoint.objects!.objects.map(({ digest }) => digest);
        expect(digests).toEqual(
          expect.arrayContaining(effects!.changedObjects.flatMap((each) => each.outputDigest ?? [])),
        );
      }
      expect(summary!.endOfEpochData?.nextEpochCommittee[0].weight).toBe(
        number === BigInt(last) ? 10_000n : undefined,
      );
      previousDigest = checkpoint.digest;
    }
    expect([...kinds]).toEqual(
      expect.arrayContaining([
        'GENESIS',
        'PROGRAMMABLE_TRANSACTION',
        'CONSENSUS_COMMIT_PROLOGUE_V4',
        'END_OF_EPOCH',
      ]),
    );
  });
});

describe('GetEpoch', () => {
  it('gives the bounds of a finished epoch and of the current one', async () => {
    const { epoch, checkpoint, timestampMs } = await node.advanceEpoch();
    const time = { seconds: BigInt(Math.floor(Number(timestampMs) / 1000)), nanos: 250_000_000 };
    expect((await ledger().getEpoch({ epoch: BigInt(epoch) - 1n })).response.epoch).toMatchObject({
      lastCheckpoint: BigInt(checkpoint),
      end: time,
    });
    expect((await ledger().getEpoch({})).response.epoch).toEqual({
      epoch: BigInt(epoch),
      firstCheckpoint: BigInt(checkpoint) + 1n,
      start: time,
      referenceGasPrice: await node.client.getReferenceGasPrice(),
      protocolConfig: GrpcTypes.ProtocolConfig.create({
        protocolVersion: BigInt((await node.client.getProtocolConfig()).protocolVersion),
      }),
    });
    expect((await failureOf(ledger().getEpoch({ epoch: 99n }))).code).toBe('NOT_FOUND');
  });

  it('shows the system state and the protocol that JSON-RPC shows', async () => {
    expect(await grpc().core.getCurrentSystemState()).toEqual(await node.client.core.getCurrentSystemState());
    expect(await grpc().core.getProtocolConfig()).toEqual(await node.client.core.getProtocolConfig());
    const [expected] = (await node.client.getLatestSuiSystemState()).activeValidators;
    const epoch = (await ledger().getEpoch(mask('*'))).response.epoch!;
    expect(epoch.systemState!.validators!.activeValidators).toMatchObject([
      {
        address: expected.suiAddress,
        p2PAddress: expected.p2pAddress,
        votingPower: 10_000n,
        stakingPool: { id: expected.stakingPoolId, suiBalance: BigInt(expected.stakingPoolSuiBalance) },
      },
    ]);
    expect(base64Of(epoch.committee!.members[0].publicKey)).toBe(expected.protocolPubkeyBytes);
    expect((GrpcTypes.ProtocolConfig.toJson(epoch.protocolConfig!) as any).configs).toMatchObject({
      max_tx_size_bytes: '131072',
      max_arguments: 512,
      enable_accumulators: true,
    });
  });
});
