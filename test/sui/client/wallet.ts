import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeSuiPrivateKey } from '@mysten/sui/cryptography';
import { afterAll } from 'vitest';
import { startNode } from '../../../server/index.js';
import { sdkFor } from '../../support/node.js';
import { newHome } from '../home.js';

export const SUI = '0x2::sui::SUI';
export const longForm = (address: string) => `0x${address.slice(2).padStart(64, '0')}`;

/** A home whose keystore holds these keys, as `alice` and `bob`, and whose active environment is `rpc`. */
export function homeFor(
  rpc: string,
  accounts: readonly { privateKey: string; publicKey: string }[],
  release?: string,
) {
  const home = newHome({ SUI_MOCK_NODE_SUI_VERSION: release });
  const keystore = join(home.config, 'sui.keystore');
  const flagged = (bytes: Uint8Array) => Buffer.concat([Buffer.of(0), bytes]).toString('base64');
  const keys = sdkFor(rpc, accounts.slice(0, 2) as never).signers;
  const aliases = keys.map((key, index) => ({
    alias: ['alice', 'bob'][index],
    public_key_base64: key.getPublicKey().toSuiPublicKey(),
  }));
  const config = {
    keystore: { File: keystore },
    envs: [{ alias: 'local', rpc }],
    active_env: 'local',
    active_address: keys[0].toSuiAddress(),
  };
  mkdirSync(home.config);
  writeFileSync(
    keystore,
    JSON.stringify(keys.map((key) => flagged(decodeSuiPrivateKey(key.getSecretKey()).secretKey))),
  );
  writeFileSync(join(home.config, 'sui.aliases'), JSON.stringify(aliases));
  writeFileSync(join(home.config, 'client.yaml'), JSON.stringify(config));
  return {
    ...home,
    sui: (...args: string[]) => home.sui('client', ...args),
    ok: (...args: string[]) => home.ok('client', ...args),
    json: (...args: string[]) => home.json('client', ...args),
  };
}

/** A node for the whole file, and `sui client` pointed at it. */
export async function clientWithNode(release?: string) {
  const node = await startNode();
  const home = homeFor(node.url, node.accounts, release);
  afterAll(async () => {
    await node.close();
    rmSync(home.cwd, { recursive: true });
  });
  const { client, signers } = sdkFor(node.url, node.accounts);
  const [alice, bob] = node.accounts.map(({ address }) => address);
  const newCoin = async (amount: number, owner = alice) => (await node.fund(owner, amount)).objectId;
  const balanceOf = async (owner: string) => (await client.getBalance({ owner })).totalBalance;
  return { ...home, node, client, signers, alice, bob, newCoin, balanceOf };
}
