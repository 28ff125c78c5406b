import { bcs } from '@mysten/sui/bcs';
import { fromBase58, normalizeSuiAddress } from '@mysten/sui/utils';
import { describe, expect, test } from 'vitest';
import { compileFixture } from '../support/move.js';
import { abortIn, type BuildBlock, freshId, usePrograms } from '../support/programs.js';

const programs = usePrograms();
const { failure, run, inspect, type, node } = programs;
const firstBytes = async (build: BuildBlock) =>
  (await inspect(build)).results!.map(({ returnValues }) => returnValues?.[0][0][0]);

describe('a running function', () => {
  test('sees the transaction that it is part of', async () => {
    await node.advanceEpoch();
    const [sender, sponsor] = node.signers;
    const tx = await programs.block((block) => block.call('probe::report'));
    tx.setSender(sender.toSuiAddress());
    tx.setGasOwner(sponsor.toSuiAddress());
    tx.setGasPrice(1234);
    const bytes = await tx.build({ client: node.client });
    const signature = await Promise.all(
      [sender, sponsor].map(async (key) => (await key.signTransaction(bytes)).signature),
    );
    const { digest, events } = await node.client.executeTransactionBlock({
      transactionBlock: bytes,
      signature,
      options: { showEvents: true },
    });
    const system = await node.client.getLatestSuiSystemState();
    expect(events![0].parsedJson).toEqual({
      sender: sender.toSuiAddress(),
      sponsor: sponsor.toSuiAddress(),
      digest: [...fromBase58(digest)],
      epoch: '1',
      epoch_timestamp_ms: system.epochStartTimestampMs,
      gas_price: '1234',
      reference_gas_price: system.referenceGasPrice,
      fresh: freshId(digest, 0),
    });
  });

  test('has no sponsor when the sender pays', async () => {
    expect((await run((tx) => tx.call('probe::report'))).events![0].parsedJson).toMatchObject({
      sponsor: null,
    });
  });

  test('emits events under the module that the command called', async () => {
    expect((await run((tx) => tx.call('probe::tick_elsewhere'))).events).toMatchObject([
      { packageId: programs.packageId, transactionModule: 'probe', type: type('bulk::Tick') },
    ]);
  });

  test('converts addresses, and refuses bytes of another length', async () => {
    const { results } = await programs.inspect((tx) => {
      const number = tx.call('0x2::address::to_u256', [tx.pure.address('0x102')]);
      tx.call('0x2::address::from_u256', [number]);
    });
    const [number, address] = results!.map(({ returnValues }) => Uint8Array.from(returnValues![0][0]));
    expect([bcs.u256().parse(number), bcs.Address.parse(address)]).toEqual([
      '258',
      normalizeSuiAddress('0x102'),
    ]);
    expect(await failure((tx) => tx.call('0x2::address::from_bytes', [tx.pure.vector('u8', [1])]))).toMatch(
      abortIn('address', 'from_bytes', 0),
    );
  });
});

describe('the scratch pad', () => {
  test('keeps a value from one command to the next, and no longer', async () => {
    const seen = await firstBytes((tx) => {
      tx.call('probe::jot', [5], 'u64');
      tx.call('probe::is_jotted', [], 'u64');
      tx.call('probe::is_jotted', [], 'u8');
      tx.call('probe::recall', [], 'u64');
      tx.call('probe::erase', [], 'u64');
      tx.call('probe::is_jotted', [], 'u64');
    });
    expect(seen).toEqual([undefined, 1, 0, 5, 5, 0]);
    await run((tx) => tx.call('probe::jot', [5], 'u64'));
    expect(await failure((tx) => tx.call('probe::recall', [], 'u64'))).toMatch(
      abortIn('scratch', 'read_impl', 1),
    );
  });

  test('aborts for a second value or another type', async () => {
    const afterJot = (build: BuildBlock) => failure((tx) => [tx.call('probe::jot', [5], 'u64'), build(tx)]);
    expect(await afterJot((tx) => tx.call('probe::jot', [6], 'u64'))).toMatch(
      abortIn('scratch', 'add_impl', 0),
    );
    expect(await afterJot((tx) => tx.call('probe::erase', [], 'u8'))).toMatch(
      abortIn('scratch', 'remove_impl', 2),
    );
  });
});

test('a config setting is read as it was when the epoch began', async () => {
  const published = await node.publishBuilt(await compileFixture('fixtures/regulated-coin'));
  const coinType = `${published.packageId}::regulated_coin::REGULATED_COIN`;
  const change = (action: string) =>
    run((tx) => {
      const cap = tx.object(published.createdId('::DenyCapV2'));
      tx.call(
        `0x2::coin::deny_list_v2_${action}`,
        [tx.object.denyList(), cap, tx.pure.address('0xb')],
        coinType,
      );
    });
  const isDenied = async () => {
    const target = '0x2::coin::deny_list_v2_contains_current_epoch';
    const [answer] = await firstBytes((tx) =>
      tx.call(target, [tx.object.denyList(), tx.pure.address('0xb')], coinType),
    );
    return answer === 1;
  };
  await change('add');
  expect(await isDenied()).toBe(false);
  await node.advanceEpoch();
  expect(await isDenied()).toBe(true);
  await change('remove');
  expect(await isDenied()).toBe(true);
  await node.advanceEpoch();
  expect(await isDenied()).toBe(false);
});
