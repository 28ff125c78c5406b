// Defaults and texts are those of Sui's sui_commands.rs and genesis_config.rs.
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { requestSuiFromFaucetV2 } from '@mysten/sui/faucet';
import { Ed25519Keypair } from '@mysten/sui/keypairs/ed25519';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { parse, stringify } from 'yaml';
import { SOMEONE } from '../support/counter.js';
import { writeFiles } from '../support/move.js';
import { newHome } from './home.js';

const FUNDED = { coinObjectCount: 5, totalBalance: String(5n * 30_000_000_000_000_000n) };
const fails = (text: string) => ({ code: 1, stdout: expect.stringContaining(text) });

describe('sui start --force-regenesis', () => {
  it("has Sui's defaults, funds the keystore, and keeps nothing", async () => {
    const { start, json, config } = newHome();
    const { suiAddress } = await json('keytool', 'import', new Ed25519Keypair().getSecretKey(), 'ed25519');
    const first = await start(
      '--force-regenesis',
      '--with-faucet=127.0.0.1:0',
      '--with-indexer=postgres://u:secret@db/x',
    );
    const { client, ready } = first;
    expect(await client.getBalance({ owner: suiAddress })).toMatchObject(FUNDED);
    expect((await client.getLatestSuiSystemState()).epochDurationMs).toBe('60000');
    const checkpoint = async () => Number(await client.getLatestCheckpointSequenceNumber());
    const before = await checkpoint();
    await vi.waitUntil(async () => (await checkpoint()) > before, { timeout: 60_000 });

    expect(ready.faucetUrl).not.toBe(ready.url);
    expect((await fetch(ready.faucetUrl)).status).toBe(200);
    await requestSuiFromFaucetV2({ host: ready.faucetUrl, recipient: SOMEONE });
    expect(first.output.stderr.filter((line) => line.includes('--with-indexer'))).toEqual([
      expect.stringContaining('nothing to do'),
    ]);
    expect(first.output.stderr.join()).not.toContain('secret');
    expect(await first.stop('SIGTERM')).toBe(0);

    const second = await start('--force-regenesis', '--epoch-duration-ms=900000');
    expect(second.ready.chainId).not.toBe(ready.chainId);
    expect((await second.client.getBalance({ owner: SOMEONE })).totalBalance).toBe('0');
    expect((await second.client.getLatestSuiSystemState()).epochDurationMs).toBe('900000');
    expect(readdirSync(config).sort()).toEqual(['sui.aliases', 'sui.keystore']);
  });

  it("names Sui's flag for a port that is taken", async () => {
    const taken = createServer().listen(0, '127.0.0.1');
    onTestFinished(() => void taken.close());
    await once(taken, 'listening');
    const { port } = taken.address() as AddressInfo;
    expect(await newHome().sui('start', '--force-regenesis', `--fullnode-rpc-port=${port}`)).toMatchObject(
      fails('--fullnode-rpc-port'),
    );
  });
});

describe('sui genesis', () => {
  it('prepares a chain that is kept until --force', async () => {
    const { ok, json, sui, start, cwd } = newHome();
    const folder = writeFiles(join(cwd, 'net'), { 'note.txt': 'mine' });
    expect(await sui('genesis', '--working-dir', 'net')).toMatchObject(
      fails('Cannot run genesis with non-empty Sui config directory'),
    );
    await ok('genesis', '--working-dir', 'net', '-f', '--with-faucet');
    const client = ['client', '--client.config', 'net/client.yaml'];
    const { activeAddress, addresses } = await json(...client, 'addresses');
    expect([addresses.length, activeAddress]).toEqual([6, addresses[5][1]]);

    const first = await start('--network.config', folder, '--with-faucet=0');
    expect(await first.client.getBalance({ owner: activeAddress })).toMatchObject(FUNDED);
    expect((await first.client.getLatestSuiSystemState()).epochDurationMs).toBe('86400000');
    expect(await json(...client, 'envs')).toMatchObject([
      [{ alias: 'localnet', rpc: first.ready.url }, { alias: 'devnet' }],
      'localnet',
    ]);
    await requestSuiFromFaucetV2({ host: first.ready.faucetUrl, recipient: SOMEONE });
    await first.stop('SIGINT');

    const second = await start('--network.config=net/network.yaml');
    expect(second.ready.chainId).toBe(first.ready.chainId);
    expect(await second.client.getBalance({ owner: activeAddress })).toMatchObject(FUNDED);
    expect((await second.client.getBalance({ owner: SOMEONE })).coinObjectCount).toBe(5);
    await second.stop('SIGINT');
    expect(await sui('start', '--network.config=net', '--epoch-duration-ms=1')).toMatchObject(
      fails('Epoch duration can only be set'),
    );
    expect(await sui('start', '--network.config=net', '--force-regenesis')).toMatchObject(
      fails('Cannot pass `--force-regenesis` and `--network.config`'),
    );

    await ok('genesis', '--working-dir=net', '--force', '--epoch-duration-ms', '700000');
    const third = await start('--network.config=net');
    expect(await third.client.getBalance({ owner: activeAddress })).toMatchObject(FUNDED);
    expect((await third.client.getBalance({ owner: SOMEONE })).coinObjectCount).toBe(0);
    expect((await third.client.getLatestSuiSystemState()).epochDurationMs).toBe('700000');
  });

  it('--force moves aside what Sui would delete', async () => {
    const { ok, config, read } = newHome();
    const files = { 'sui.keystore': 'damaged, but precious', 'keys/0x1.key': 'a key' };
    writeFiles(config, files);
    await ok('genesis', '--force');
    await ok('genesis', '--force');
    const asides = readdirSync(config).filter((name) => name.startsWith('replaced-'));
    const kept = asides.map((name) => readFileSync(join(config, name, 'sui.keystore'), 'utf8'));
    expect(kept.sort()).toEqual([read('sui.keystore'), files['sui.keystore']]);
    expect(asides.filter((name) => readdirSync(join(config, name)).includes('keys'))).toHaveLength(1);
  });
});

describe('a plain sui start', () => {
  it('runs genesis in an empty configuration folder', async () => {
    const { start, ok } = newHome();
    const { client, line } = await start('--epoch-duration-ms', '31536000000');
    await line(/--epoch-duration-ms is cut to 2147483647/);
    expect((await client.getLatestSuiSystemState()).epochDurationMs).toBe('2147483647');
    expect(await client.getBalance({ owner: (await ok('client', 'active-address')).trim() })).toMatchObject(
      FUNDED,
    );
  });

  it("leaves the files of Sui's own node alone", async () => {
    const { start, config, read } = newHome();
    writeFiles(config, { 'network.yaml': 'validator_configs: []\n' });
    const { line } = await start();
    await line(/is that of Sui's own node/);
    expect(read('network.yaml')).toBe('validator_configs: []\n');
  });
});

it('genesis writes its configuration, and takes accounts and the epoch length from an edited one', async () => {
  const home = newHome();
  const file = join(home.cwd, 'genesis.yaml');
  await home.ok('genesis', '--write-config', file, '--with-faucet');
  const config = parse(readFileSync(file, 'utf8'), { intAsBigInt: true });
  expect(config.accounts).toEqual(Array(6).fill({ gas_amounts: Array(5).fill(30_000_000_000_000_000n) }));
  const stranger = `0x${'7'.repeat(64)}`;
  config.parameters.epoch_duration_ms = 5_000_000;
  config.accounts = [{ address: stranger, gas_amounts: [3, 4] }, { gas_amounts: [9] }];
  writeFileSync(file, stringify(config));
  await home.ok('genesis', '--from-config', file);
  const { client } = await home.start();
  const made = (await home.ok('client', 'active-address')).trim();
  const balanceOf = async (owner: string) => (await client.getBalance({ owner })).totalBalance;
  expect([await balanceOf(stranger), await balanceOf(made)]).toEqual(['7', '9']);
  expect((await client.getLatestSuiSystemState()).epochDurationMs).toBe('5000000');
});
