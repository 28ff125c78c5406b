// Texts and shapes are those of Sui's client_commands.rs and of the snapshots of its shell tests.
import { execFileSync } from 'node:child_process';
import { existsSync, lstatSync, readdirSync, readFileSync, renameSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { Ed25519Keypair } from '@mysten/sui/keypairs/ed25519';
import { Secp256k1Keypair } from '@mysten/sui/keypairs/secp256k1';
import { describe, expect, it } from 'vitest';
import { writeFiles } from '../support/move.js';
import { useNode } from '../support/node.js';
import { CLI } from '../support/process.js';
import { newHome } from './home.js';

// A pair from Sui's keytool tests.
const KEY = 'AJ3ZrjbuUbkSoDZMWMHyEzO82tLZGRGqEnImxRK+KFEC';
const ADDRESS = '0x90f3e6d73b5730f16974f4df1d3441394ebae62186baf83608599f226455afa7';

function homeWith(rest: string, keys: unknown[] = [KEY]) {
  const home = newHome();
  writeFiles(home.config, {
    'client.yaml': `---\nkeystore:\n  File: ${home.config}/sui.keystore\n${rest}`,
    'sui.keystore': JSON.stringify(keys),
  });
  return home;
}

const TWO_ENVS = `envs:
  - alias: base
    rpc: "https://base.example:443"
    ws: ~
  - alias: one
    rpc: 'https://one.example:443'
    chain_id: "00000012"
active_env: base
`;

describe('a first run', () => {
  it("makes Sui's default configuration, for its owner's eyes only", async () => {
    const { ok, read, config } = newHome();
    const output = await ok('client', '--yes', 'active-address');
    const [, alias, address, phrase] =
      /^Generated new keypair and alias for address with scheme "ed25519" \[(.+): (.+)\]\n {2}secret recovery phrase : \[(.+)\]\n/.exec(
        output,
      )!;
    const keypair = Ed25519Keypair.deriveKeypair(phrase);
    expect(keypair.toSuiAddress()).toBe(address);
    expect(output.split('\n').slice(2)).toEqual([
      `Created "${config}/client.yaml"`,
      'Set active environment to testnet',
      address,
      '',
    ]);

    const env = (name: string, rpc: string, chain?: string) =>
      `  - alias: ${name}\n    rpc: "${rpc}"\n    ws: ~\n    basic_auth: ~\n${chain ? `    chain_id: ${chain}\n` : ''}`;
    expect(read('client.yaml')).toBe(
      `---\nkeystore:\n  File: ${config}/sui.keystore\nexternal_keys: ~\nenvs:\n` +
        env('testnet', 'https://fullnode.testnet.sui.io:443', '4c78adac') +
        env('mainnet', 'https://fullnode.mainnet.sui.io:443', '35834a8a') +
        env('devnet', 'https://fullnode.devnet.sui.io:443') +
        env('local', 'http://127.0.0.1:9000') +
        `active_env: testnet\nactive_address: "${address}"\n`,
    );
    expect(JSON.parse(read('sui.aliases'))).toEqual([
      { alias, public_key_base64: keypair.getPublicKey().toSuiPublicKey() },
    ]);
    expect(readdirSync(config).map((name) => [name, statSync(join(config, name)).mode & 0o777])).toEqual([
      ['client.yaml', 0o600],
      ['sui.aliases', 0o600],
      ['sui.keystore', 0o600],
    ]);
  });

  it('needs no subcommand after --yes, and makes the folders of --client.config', async () => {
    const { ok, cwd } = newHome();
    expect(await ok('client', '--yes', '--client.config', 'a/b/client.yaml')).toContain('Usage: sui client');
    expect(readdirSync(join(cwd, 'a/b'))).toEqual(['client.yaml', 'sui.aliases', 'sui.keystore']);
  });

  it('asks first, and takes the end of its input for a yes', () => {
    const { cwd } = newHome();
    const answer = (input: string) =>
      execFileSync(
        process.execPath,
        [CLI, 'sui', 'client', '--client.config', './client.yaml', 'active-env'],
        { cwd, input, encoding: 'utf8' },
      );
    expect(() => answer('nope\n')).toThrow(
      expect.objectContaining({
        status: 1,
        stdout: 'No sui config found in `./client.yaml`, create one [Y/n]?\nNo config found, aborting\n',
      }),
    );
    expect(readdirSync(cwd)).toEqual([]);
    expect(answer('')).toMatch(/Created "\.\/client\.yaml"\n.*\ntestnet\n$/);
  });
});

describe('environments', () => {
  const node = useNode();

  it('are listed, and --client.env overrides the active one', async () => {
    const { ok, json } = homeWith(TWO_ENVS);
    expect(
      await ok('client', '--client.env', 'one', 'envs'),
    ).toBe(`╭───────┬──────────────────────────┬────────╮
│ alias │ url                      │ active │
├───────┼──────────────────────────┼────────┤
│ base  │ https://base.example:443 │        │
│ one   │ https://one.example:443  │ *      │
╰───────┴──────────────────────────┴────────╯
`);
    expect(await json('client', 'envs')).toEqual([
      [
        { alias: 'base', rpc: 'https://base.example:443', ws: null, basic_auth: null },
        { alias: 'one', rpc: 'https://one.example:443', ws: null, basic_auth: null, chain_id: '00000012' },
      ],
      'base',
    ]);
    expect(await ok('client', '--client.env=not_an_env', 'active-env')).toBe('None\n');
  });

  it('are switched, and the rest of the file stays as it is', async () => {
    const { ok, sui, read } = homeWith(
      `# mine\nlater_field:\n  - 0x0010\n${TWO_ENVS}active_address: 0x00${'1'.repeat(62)}\n`,
    );
    const before = read('client.yaml');
    expect(await ok('client', 'switch', '--env', 'one')).toBe('Active environment switched to [one]\n');
    expect(read('client.yaml')).toBe(before.replace('active_env: base', 'active_env: one'));
    expect(await sui('client', 'switch', '--env', 'two')).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('Environment config not found for [Some("two")]'),
    });
  });

  it('are added once their node answers', async () => {
    const { json, sui, read } = homeWith(TWO_ENVS);
    const add = (alias: string, rpc: string) => ['client', 'new-env', '--alias', alias, '--rpc', rpc];
    const chain_id = await node.client.getChainIdentifier();
    expect(await json(...add('mine', node.url))).toEqual({
      alias: 'mine',
      rpc: node.url,
      ws: null,
      basic_auth: null,
      chain_id,
    });
    expect(read('client.yaml')).toContain(`  - alias: mine\n    rpc: "${node.url}"\n    ws: ~\n`);
    expect(await sui(...add('mine', node.url))).toMatchObject({
      code: 1,
      stdout: 'Environment config with name [mine] already exists.\n',
    });
    expect(await sui(...add('down', 'http://127.0.0.1:0'))).toMatchObject({ code: 1 });
    expect(read('client.yaml')).not.toContain('down');
  });
});

describe('addresses', () => {
  it('are made, listed, switched to and removed, and a removed key is kept', async () => {
    const { json, ok, sui, read } = homeWith(TWO_ENVS);
    const made = await json('client', 'new-address', 'secp256k1', 'alice', 'word15', "m/54'/784'/1'/0/2");
    const { recoveryPhrase } = made;
    const address = Secp256k1Keypair.deriveKeypair(recoveryPhrase, "m/54'/784'/1'/0/2").toSuiAddress();
    expect(made).toEqual({ alias: 'alice', address, keyScheme: 'Secp256k1', recoveryPhrase });
    expect(recoveryPhrase.split(' ')).toHaveLength(15);

    expect(await json('client', 'switch', '--address', 'alice')).toEqual({ address, env: null });
    expect(await json('client', 'addresses', '-s')).toEqual({
      activeAddress: address,
      addresses: [
        ['alice', address],
        [expect.stringMatching(/^[a-z][\w-]+$/), ADDRESS],
      ],
    });
    expect(await sui('client', 'switch', '--address', `0x${'1'.repeat(64)}`)).toMatchObject({
      code: 1,
      stdout: `Address 0x${'1'.repeat(64)} not managed by wallet\n`,
    });

    expect(await json('client', 'remove-address', ADDRESS)).toEqual({ aliasOrAddress: ADDRESS });
    expect(read('sui.keystore')).not.toContain(KEY);
    expect(JSON.parse(read('sui.removed.keystore'))).toEqual([KEY]);
    expect(await ok('client', 'active-address')).toBe(`${address}\n`);
  });

  it('are None in an empty keystore', async () => {
    expect(await homeWith(TWO_ENVS, []).ok('client', 'active-address')).toBe('None\n');
  });
});

describe('no key is lost', () => {
  it('by commands that run side by side, nor one that we cannot read, nor behind a link', async () => {
    const unknown = ['BxFuture', { scheme: 'later' }];
    const { json, read, config } = homeWith(TWO_ENVS, [...unknown, KEY]);
    renameSync(join(config, 'sui.keystore'), join(config, 'real'));
    symlinkSync('real', join(config, 'sui.keystore'));
    const keys = Array.from({ length: 6 }, () => new Ed25519Keypair());
    await Promise.all(keys.map((key) => json('keytool', 'import', key.getSecretKey(), 'ed25519')));

    expect(JSON.parse(read('real'))).toHaveLength(9);
    expect(JSON.parse(read('real')).slice(0, 3)).toEqual([...unknown, KEY]);
    expect(JSON.parse(read('sui.aliases'))).toHaveLength(7);
    expect(lstatSync(join(config, 'sui.keystore')).isSymbolicLink()).toBe(true);
  });

  it('from a damaged keystore, which is neither replaced nor quoted', async () => {
    const { sui, config } = newHome();
    writeFiles(config, { 'sui.keystore': `["${KEY}",` });
    const result = await sui('client', '-y', 'active-address');
    expect(result).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('Cannot deserialize the keystore file'),
    });
    expect(result.stdout + result.stderr).not.toContain(KEY.slice(0, 8));
    expect(readFileSync(join(config, 'sui.keystore'), 'utf8')).toBe(`["${KEY}",`);
    expect(existsSync(join(config, 'client.yaml'))).toBe(false);
  });
});
