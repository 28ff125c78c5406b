import { Transaction } from '@mysten/sui/transactions';
import { fromHex } from '@mysten/sui/utils';
import { beforeEach, expect, test } from 'vitest';
import { useNode } from '../support/node.js';
import { addStake, callSystem, firstValidator, latestEvent, SUI } from './support.js';

const node = useNode({ frozenClock: true });

// An address, key and proof of possession that Sui's own tests accept, and two keys of RFC 8032.
const CANDIDATE = '0xaf76afe6f866d8426d2be85d6ef0b11f871a251d043b2f11e15563bf418f5a5a';
const APPLICATION = {
  protocolKey: fromHex(
    '99f25ef61f8032b914636460982c5cc6f134ef1ddae76657f2cbfec1ebfc8d097374080df6fcf0dcb8bc4b0d8e0af5d8' +
      '0ebbff2b4c599f54f42d6312dfc314276078c1cc347ebbbec5198be258513f386b930d02c2749a803e2330955ebd1a10',
  ),
  networkKey: fromHex('d75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a'),
  workerKey: fromHex('3d4017c3e843895a92b70aa74d1b7ebc9c982ccf2ec4968cc0cd55f12af4660c'),
  proof: fromHex(
    'b01cc86f421beca7ab4cfca87c0799c4d038c199dd399fbec1924d4d4367866dba9e84d514710b91feb65316e4ceef43',
  ),
  name: 'second',
  description: '',
  imageUrl: '',
  projectUrl: '',
  net: '/dns/example.com/tcp/8080/http',
  p2p: '/dns/example.com/udp/8084',
  primary: '/ip6/::1/udp/8081',
  worker: '/ip4/10.0.0.1/udp/8082',
};

beforeEach(async () => {
  await node.reset();
  await node.fund(CANDIDATE, 20_000_000n * SUI);
});

function bytes(tx: Transaction, value: string | Uint8Array) {
  return tx.pure.vector('u8', Buffer.from(value));
}

function runAs(sender: string, build: (tx: Transaction) => unknown) {
  const tx = new Transaction();
  tx.setGasBudget(SUI);
  build(tx);
  return node.runAs(sender, tx);
}

function apply(changes: Partial<typeof APPLICATION> = {}) {
  return runAs(CANDIDATE, (tx) => {
    const fields = Object.values({ ...APPLICATION, ...changes }).map((value) => bytes(tx, value));
    callSystem(tx, 'request_add_validator_candidate', ...fields, tx.pure.u64(1000), tx.pure.u64(0));
  });
}

function abortInValidator(code: number) {
  return new RegExp(`code ${code}\\b.*\\| 0x3::validator::`);
}

test('a second validator joins the committee and leaves it', async () => {
  await apply();
  const stake = (await runAs(CANDIDATE, addStake(CANDIDATE, 10_000_000n * SUI))).digest;
  await runAs(CANDIDATE, (tx) => callSystem(tx, 'request_add_validator'));
  await node.advanceEpoch();
  expect((await latestEvent(node, '0x3::validator_set::ValidatorJoinEvent')).validator_address).toBe(
    CANDIDATE,
  );
  const { validators } = await node.client.getCommitteeInfo();
  expect(validators).toHaveLength(2);
  expect(validators).toContainEqual([Buffer.from(APPLICATION.protocolKey).toString('base64'), '5000']);

  await runAs(CANDIDATE, (tx) => callSystem(tx, 'request_remove_validator'));
  await node.advanceEpoch();
  expect(await node.client.getLatestSuiSystemState()).toMatchObject({
    safeMode: false,
    inactivePoolsSize: '1',
    activeValidators: [{ votingPower: '10000' }],
  });
  const { events } = await node.client.getTransactionBlock({ digest: stake, options: { showEvents: true } });
  expect(await node.client.getStakes({ owner: CANDIDATE })).toMatchObject([
    { validatorAddress: CANDIDATE, stakingPool: (events![0].parsedJson as any).pool_id },
  ]);
});

const INFINITY = Uint8Array.of(0xc0, ...new Uint8Array(95));

test.each([
  [0, { proof: new Uint8Array(48) }],
  // Valid for this key, but made for another address.
  [
    0,
    {
      proof: fromHex(
        '8b93fc1b33379e2796d361c4056f0f04ad5aea7f4a8c02eaac57340ff09b6dc158eb1945eece103319167f420daf0cb3',
      ),
    },
  ],
  [0, { protocolKey: INFINITY, proof: INFINITY.slice(0, 48) }],
  [1, { protocolKey: Uint8Array.of(42) }],
  [2, { networkKey: Uint8Array.of(42) }],
  [3, { workerKey: APPLICATION.networkKey }],
  [4, { net: 'example.com:8080' }],
  [4, { net: '/ip4/10.0.0.1/tcp/65536' }],
  [5, { p2p: '/ip4/10.0.0.1/tcp/8084' }],
  [6, { primary: '/ip4/10.0.0.256/udp/8081' }],
  [7, { worker: '/dns4/example.com/udp/8082' }],
  [9, { name: 'n'.repeat(257) }],
])('code %i of validator refuses application %#', async (code, changes) => {
  await expect(apply(changes)).rejects.toThrow(abortInValidator(code));
});

test("the genesis validator's keys and proof of possession pass validation", async () => {
  const { suiAddress } = await firstValidator(node);
  await node.fund(suiAddress, 10n * SUI);
  const stage = (address: string) =>
    runAs(suiAddress, (tx) => callSystem(tx, 'update_validator_next_epoch_p2p_address', bytes(tx, address)));
  await expect(stage('/ip4/10.0.0.1/tcp/1')).rejects.toThrow(abortInValidator(5));
  await stage('/ip4/10.0.0.1/udp/1');
  await node.advanceEpoch();
  expect((await firstValidator(node)).p2pAddress).toBe('/ip4/10.0.0.1/udp/1');
});
