import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { bcs } from '@mysten/sui/bcs';
import { GrpcTypes } from '@mysten/sui/grpc';
import { fromBase58, toHex } from '@mysten/sui/utils';
import { expect, onTestFinished, test } from 'vitest';
import { clientWithNode, homeFor, longForm, SUI } from './wallet.js';

// Shapes are those of `SuiClientCommandResult` in crates/sui/src/client_commands.rs.

const { node, client, sui, ok, json, read, newCoin } = await clientWithNode('latest');
const LONG_SUI = `${longForm('0x2')}::sui::SUI`;
const owner = longForm('0xa11ce');
const small = await newCoin(1_999_000_000, owner);
const large = await newCoin(2_500_000_000_000, owner);

test('chain-identifier gives both forms or one, and is remembered in client.yaml', async () => {
  const [, base58, hex] = /^Base58: (\w+)\nHex: (\w+)\n$/.exec(await ok('chain-identifier'))!;
  expect([hex, toHex(fromBase58(base58).slice(0, 4))]).toEqual([node.chainId, node.chainId]);
  expect(await ok('chain-identifier', '--format=hex')).toBe(`${node.chainId}\n`);
  expect(read('client.yaml')).toContain(node.chainId);
});

test('gas lists coins, the largest first, with amounts cut to two decimals', async () => {
  expect(await json('gas', owner)).toEqual({
    gasCoins: [
      { gasCoinId: large, mistBalance: 2_500_000_000_000, suiBalance: '2.50K' },
      { gasCoinId: small, mistBalance: 1_999_000_000, suiBalance: '1.99' },
    ],
    addressMistBalance: 0,
    addressSuiBalance: '0.00',
  });
  expect(await ok('gas', longForm('0xdead'))).toBe('No gas coins are owned by this address\n');
});

test("balance is a pair of the balances and --with-coins, in gRPC's JSON", async () => {
  const [[sui], withCoins] = await json('balance', owner, '--coin-type', SUI, '--with-coins');
  expect(withCoins).toBe(true);
  expect(sui.balance).toEqual({ coinType: LONG_SUI, balance: '2501999000000', coinBalance: '2501999000000' });
  expect(sui.metadata.metadata).toMatchObject({ name: 'Sui', symbol: 'SUI', decimals: 9 });
  expect(sui.coins[1]).toMatchObject({ coinType: LONG_SUI, coinObjectId: small, balance: '1999000000' });
  expect(await ok('balance', owner)).toMatch(/│ Sui +2501999000000 +2\.50K SUI +│/);
});

test('object shows a summary, and objects the raw Rust structure', async () => {
  const { data } = await client.getObject({
    id: small,
    options: { showPreviousTransaction: true, showStorageRebate: true },
  });
  expect(await json('object', small)).toEqual({
    objectId: small,
    version: Number(data!.version),
    digest: data!.digest,
    objType: `${longForm('0x2')}::coin::Coin<${LONG_SUI}>`,
    owner: { AddressOwner: owner },
    prevTx: data!.previousTransaction,
    storageRebate: Number(data!.storageRebate),
    content: { balance: '1999000000', id: small },
  });
  const contents = [
    ...bcs.Address.serialize(small).toBytes(),
    ...bcs.u64().serialize(1_999_000_000).toBytes(),
  ];
  expect((await json('objects', owner))[1]).toEqual({
    data: { Move: { type_: 'GasCoin', has_public_transfer: true, version: Number(data!.version), contents } },
    owner: { AddressOwner: owner },
    previous_transaction: data!.previousTransaction,
    storage_rebate: Number(data!.storageRebate),
  });
  expect(bcs.Object.fromBase64((await ok('object', small, '--bcs')).trim()).owner.AddressOwner).toBe(owner);
});

test('a failure goes to stdout, with exit code 1', async () => {
  expect(await sui('object', '0x999')).toEqual({
    code: 1,
    stdout: `code: 'Some requested entity was not found', message: "Object ${longForm('0x999')} not found"\n`,
    stderr: '',
  });
});

test('dynamic-field gives a page of gRPC', async () => {
  const { dynamicFields } = await json('dynamic-field', '0x5');
  expect(dynamicFields).toMatchObject([{ kind: 'FIELD', parent: longForm('0x5'), name: { name: 'u64' } }]);
});

test('faucet funds an alias, and tx-block shows the transaction', async () => {
  expect(await ok('faucet', '--address', 'bob')).toMatch(/^Request successful\./);
  const { data } = await client.queryTransactionBlocks({
    filter: { ToAddress: node.accounts[1].address },
    order: 'descending',
  });
  const shown = await json('tx-block', data[0].digest);
  expect(Object.keys(shown)).toEqual([
    'digest',
    'transaction',
    'effects',
    'objectChanges',
    'balanceChanges',
    'timestampMs',
    'checkpoint',
  ]);
  expect(shown.balanceChanges).toContainEqual({
    owner: { AddressOwner: node.accounts[1].address },
    coinType: SUI,
    amount: '1000000000000',
  });
});

test.each([
  ['sui-node/1.71.1', 1],
  ['sui-mock-node/0.1.0', 0],
])("a node with mainnet's identifier that calls itself %s gives exit code %i", async (server, code) => {
  const paths: string[] = [];
  const info = GrpcTypes.GetServiceInfoResponse.toBinary({
    server,
    chainId: '4btiuiMPvEENsttpZC7CZ53DruC3MAgfznDbASZ7DR6S',
  });
  const other = createServer((request, response) => {
    paths.push(request.url!);
    response.end(Buffer.concat([Buffer.of(0, 0, 0, 0, info.length), info]));
  });
  await new Promise<void>((resolve) => other.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void other.close());
  const home = homeFor(`http://127.0.0.1:${(other.address() as AddressInfo).port}`, node.accounts);
  const command =
    code === 0 ? ['chain-identifier', '--format=hex'] : ['ptb', '--transfer-objects', '[gas]', '@0x5'];
  expect(await home.sui(...command)).toMatchObject({
    code,
    stdout: code === 0 ? '35834a8a\n' : expect.stringContaining('is not a sui-mock-node'),
  });
  expect(paths).toEqual(['/sui.rpc.v2.LedgerService/GetServiceInfo']);
});
