import { JsonRpcHTTPTransport, SuiJsonRpcClient } from '@mysten/sui/jsonRpc';
import { Ed25519Keypair } from '@mysten/sui/keypairs/ed25519';
import { Transaction } from '@mysten/sui/transactions';
import { expect, onTestFinished, test } from 'vitest';
import * as library from '../../server/index.js';
import { packagePath } from '../../src/types/package-root.js';
import { pay, SOMEONE } from '../support/counter.js';
import { temporaryFolder } from '../support/move.js';
import { run } from '../support/process.js';

const { createNode, startNode, TransactionFailedError } = library;

async function create() {
  const node = await createNode({ frozenClock: true });
  onTestFinished(() => node.close());
  const transport = new JsonRpcHTTPTransport({ url: 'http://any.invalid', fetch: node.fetch });
  return { node, client: new SuiJsonRpcClient({ network: 'localnet', transport }) };
}

test('the exports are these', () => {
  expect(Object.keys(library).sort()).toEqual([
    'NodeCallError',
    'TransactionFailedError',
    'buildPackage',
    'createNode',
    'startNode',
    'testPackage',
  ]);
});

test('createNode serves an SDK client through its fetch, and nodes are independent', async () => {
  const [first, second] = [await create(), await create()];
  const { address, privateKey, publicKey } = first.node.accounts[3];
  const signer = Ed25519Keypair.fromSecretKey(privateKey);
  expect([signer.toSuiAddress(), signer.getPublicKey().toBase64()]).toEqual([address, publicKey]);
  const transaction = new Transaction();
  pay(SOMEONE, 7)(transaction);
  await first.client.signAndExecuteTransaction({ transaction, signer });
  await first.node.advanceEpoch();
  expect((await first.client.getBalance({ owner: SOMEONE })).totalBalance).toBe('7');
  expect((await second.client.getBalance({ owner: SOMEONE })).totalBalance).toBe('0');
  expect((await second.node.status()).epoch).toBe('0');

  await first.node.close();
  await expect(first.client.getChainIdentifier()).rejects.toThrow('fetch failed');
});

test('publish finds created objects by as much of their type as tells them apart', async () => {
  const { node } = await create();
  const coin = await node.publish(packagePath('fixtures/regulated-coin'), { sender: SOMEONE });
  const cap = coin.find('TreasuryCap');
  for (const type of ['coin::TreasuryCap', '0x2::coin::TreasuryCap<REGULATED_COIN>', cap.type])
    expect(coin.find(type)).toEqual(cap);
  expect(cap.type).toContain(`<${coin.packageId}::regulated_coin::REGULATED_COIN>`);
  expect(await node.latestObject(SOMEONE, 'TreasuryCap')).toEqual(cap);
  expect(coin.findAll('Cap')).toEqual([]);
  expect(() => coin.find('TreasuryCap<SUI>')).toThrow(/No TreasuryCap<SUI> was created, only .*UpgradeCap/);
  expect((await node.publish(packagePath('fixtures/regulated-coin'))).packageId).not.toBe(coin.packageId);
});

test('runAs acts as any sender, and latestObject takes what it got last', async () => {
  const { node } = await create();
  const { packageId } = await node.publish(packagePath('fixtures/nft'));
  const mint = (name: string) =>
    node.runAs('0xb0b', (tx) =>
      tx.moveCall({
        target: `${packageId}::nft::mint`,
        arguments: [tx.pure.string(name), tx.pure.string(''), tx.pure.string(''), tx.pure.address('0xa11ce')],
      }),
    );
  for (const name of ['first', 'second', 'third']) {
    const minted = await mint(name);
    expect(minted.events![0].parsedJson).toMatchObject({ name });
    expect(await node.latestObject('0xa11ce', 'Nft')).toEqual(minted.find('Nft'));
  }
  const nft = await node.latestObject('0xa11ce', 'Nft');
  await expect(node.runAs('0xb0b', (tx) => tx.transferObjects([tx.objectRef(nft)], '0xb0b'))).rejects.toThrow(
    /owned by/,
  );
  await expect(node.latestObject('0xb0b', 'Nft')).rejects.toThrow('0xb0b has no Nft');
});

test('a failure of runAs is thrown, with a digest to trace', async () => {
  const { node } = await create();
  const { packageId, find } = await node.publish(packagePath('fixtures/counter'));
  const counter = (await node.latestSharedObject('Counter')).objectId;
  await node.runAs(node.accounts[0].address, (tx) =>
    tx.moveCall({
      target: `${packageId}::counter::lock`,
      arguments: [
        tx.object(counter),
        tx.object(find('AdminCap').objectId),
        tx.pure.u64(1),
        tx.object.clock(),
      ],
    }),
  );
  const error = await node
    .runAs(SOMEONE, (tx) =>
      tx.moveCall({
        target: `${packageId}::counter::increment`,
        arguments: [tx.object(counter), tx.object.clock()],
      }),
    )
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(TransactionFailedError);
  expect(error.message).toContain('ELocked');
  expect((await node.traceTransaction(error.digest)).failure?.constant?.name).toBe('ELocked');
});

test('a wrong option is named', async () => {
  await expect(startNode({ frozen: true } as any)).rejects.toThrow('There is no option "frozen"');
  await expect(startNode({ accounts: 0 })).rejects.toThrow(
    'accounts must be a whole number from 1 to 200, not 0',
  );
});

test('nothing is printed, and after close nothing keeps the process alive', async () => {
  const script = `
    import { once } from 'node:events';
    import { connect } from 'node:http2';
    import WebSocket from 'ws';
    import { startNode } from 'sui-mock-node';
    const node = await startNode({ checkpointIntervalMs: 5, epochDurationMs: 50, faucetPort: 0, dataDir: process.argv[1] });
    await node.publish('fixtures/counter');
    await fetch(node.url + '/health');
    await once(new WebSocket(node.wsUrl), 'open');
    await once(connect(node.url).on('error', () => {}), 'remoteSettings');
    await node.injectFault({ method: 'mock_status', delayMs: 600000 });
    const delayed = node.status().catch(() => {});
    await Promise.all([node.close(), node.close(), delayed]);`;
  const env = { NODE_NO_WARNINGS: undefined };
  expect(
    await run(process.execPath, ['--input-type=module', '-e', script, temporaryFolder()], {
      cwd: packagePath(),
      env,
    }),
  ).toEqual({ code: 0, stdout: '', stderr: '' });
});
