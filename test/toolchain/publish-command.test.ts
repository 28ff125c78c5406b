import { SuiJsonRpcClient } from '@mysten/sui/jsonRpc';
import { Secp256k1Keypair } from '@mysten/sui/keypairs/secp256k1';
import { expect, onTestFinished, test } from 'vitest';
import * as publish from '../../server/commands/publish.js';
import { startNode } from '../../server/index.js';
import { packagePath } from '../../src/types/package-root.js';
import { writePackage } from '../support/move.js';
import { runCommand, setEnvironment, workspace } from './workspace.js';

const NFT = packagePath('fixtures/nft');

async function start() {
  const node = await startNode();
  onTestFinished(() => node.close());
  return { node, client: new SuiJsonRpcClient({ url: node.url, network: 'localnet' }) };
}

test("publishes as the node's first account and lists what init created", async () => {
  const { node, client } = await start();
  const { code, stdout } = await runCommand(publish, NFT, '--url', node.url);
  expect(code).toBe(0);
  const packageId = /Package +(0x\w+)/.exec(stdout)![1]!;
  expect(stdout).toContain(`0x2::display::Display<${packageId}::nft::Nft>`);
  expect(stdout).toMatch(new RegExp(`Sender +${node.accounts[0]!.address}`));
  expect(Object.keys(await client.getNormalizedMoveModulesByPackage({ package: packageId }))).toEqual([
    'nft',
  ]);
});

test('publishes dependencies first, with a new key that the faucet funds', async () => {
  const { node, client } = await start();
  const key = new Secp256k1Keypair();
  setEnvironment('SUI_MOCK_NODE_PRIVATE_KEY', key.getSecretKey());
  const dir = writePackage(workspace(), {
    name: 'app',
    sources: { m: 'module app::m; fun init(ctx: &mut TxContext) { lib::m::share(ctx) }' },
    dependencies: [
      {
        name: 'lib',
        sources: {
          m: `module lib::m;
            public struct Thing has key { id: UID }
            public fun share(ctx: &mut TxContext) { transfer::share_object(Thing { id: object::new(ctx) }) }`,
        },
      },
    ],
  });
  const receipt = JSON.parse((await runCommand(publish, dir, '--url', node.url, '--json')).stdout);
  expect(receipt).toMatchObject({ name: 'app', modules: ['m'], dependencies: [{ name: 'lib' }] });
  expect(receipt.created.map(({ type }: any) => type)).toContain(
    `${receipt.dependencies[0].packageId}::m::Thing`,
  );
  const cap = await client.getObject({ id: receipt.upgradeCapId, options: { showOwner: true } });
  expect(cap.data?.owner).toEqual({ AddressOwner: key.toSuiAddress() });
});

test('an abort in init fails with exit 1', async () => {
  const { node } = await start();
  const dir = writePackage(workspace(), {
    name: 'app',
    sources: { m: 'module app::m; fun init(_: &mut TxContext) { abort 41 }' },
  });
  const { code, stderr } = await runCommand(publish, dir, '--url', node.url);
  expect(code).toBe(1);
  expect(stderr).toMatch(/Publishing app failed.*41/);
});

test('a node that has stopped is named', async () => {
  const { node } = await start();
  await node.close();
  const { code, stderr } = await runCommand(publish, NFT, '--url', node.url);
  expect(code).toBe(1);
  expect(stderr).toContain(`No Sui node answers at ${node.url}`);
});

test("the node's URL may lack its scheme or be its WebSocket's, and a variable may keep its quotes", async () => {
  const { node } = await start();
  setEnvironment('SUI_MOCK_NODE_PRIVATE_KEY', `"${node.accounts[1].privateKey}"\r`);
  for (const url of [new URL(node.url).host, `"${node.wsUrl}"\r`]) {
    setEnvironment('SUI_MOCK_NODE_URL', url);
    expect((await runCommand(publish, NFT)).stdout).toContain(node.accounts[1].address);
  }
});
