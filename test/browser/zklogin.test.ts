import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { build } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { packagePath } from '../../src/types/package-root.js';
import { useNode } from '../support/node.js';
import { launchChromium } from './support.js';

const node = useNode();

/** The steps of Sui's zkLogin guide. Only its URLs know of the node. */
const APP = `
  import { requestSuiFromFaucetV2 } from '@mysten/sui/faucet';
  import { SuiGrpcClient } from '@mysten/sui/grpc';
  import { Ed25519Keypair } from '@mysten/sui/keypairs/ed25519';
  import { Transaction } from '@mysten/sui/transactions';
  import * as zk from '@mysten/sui/zklogin';

  const client = new SuiGrpcClient({ network: 'localnet', baseUrl: NODE });
  const post = async (path, body) => {
    const headers = { 'content-type': 'application/json' };
    return (await fetch(NODE + '/zklogin' + path, { method: 'POST', headers, body: JSON.stringify(body) })).json();
  };
  const jwt = new URLSearchParams(location.hash.slice(1)).get('id_token');
  if (!jwt) {
    const key = new Ed25519Keypair();
    const maxEpoch = Number((await client.core.getCurrentSystemState()).systemState.epoch) + 2;
    const randomness = zk.generateRandomness();
    sessionStorage.login = JSON.stringify({ secret: key.getSecretKey(), maxEpoch, randomness });
    const provider = await (await fetch(NODE + '/zklogin/.well-known/openid-configuration')).json();
    const nonce = zk.generateNonce(key.getPublicKey(), maxEpoch, randomness);
    const query = { client_id: 'shop', redirect_uri: location.href, response_type: 'id_token', scope: 'openid', nonce };
    location.href = provider.authorization_endpoint + '?' + new URLSearchParams(query);
  } else {
    const { secret, maxEpoch, randomness } = JSON.parse(sessionStorage.login);
    const key = Ed25519Keypair.fromSecretKey(secret);
    const { salt } = await post('/get_salt', { token: jwt });
    const extendedEphemeralPublicKey = zk.getExtendedEphemeralPublicKey(key.getPublicKey());
    const proof = await post('/v1', { jwt, extendedEphemeralPublicKey, maxEpoch, jwtRandomness: randomness, salt, keyClaimName: 'sub' });
    const address = zk.jwtToAddress(jwt, salt, false);
    await requestSuiFromFaucetV2({ host: NODE, recipient: address });

    const tx = new Transaction();
    tx.setSender(address);
    tx.transferObjects([tx.splitCoins(tx.gas, [7])], '0x' + 'b0b'.padStart(64, '0'));
    const transaction = await tx.build({ client });
    const { sub, aud } = zk.decodeJwt(jwt);
    const signature = zk.getZkLoginSignature({
      inputs: { ...proof, addressSeed: String(zk.genAddressSeed(salt, 'sub', sub, aud)) },
      maxEpoch,
      userSignature: (await key.signTransaction(transaction)).signature,
    });
    const result = await client.executeTransaction({ transaction, signatures: [signature] });
    document.querySelector('output').textContent = result.Transaction.digest;
  }`;

test('an app logs a user in through the mock provider, and sends a transaction', async () => {
  const { outputFiles } = await build({
    stdin: { contents: APP, resolveDir: packagePath() },
    bundle: true,
    format: 'esm',
    write: false,
    define: { NODE: JSON.stringify(node.url) },
  });
  const site = createServer(({ url }, response) => {
    const isScript = url === '/app.js';
    response.setHeader('content-type', isScript ? 'text/javascript' : 'text/html');
    response.end(
      isScript ? outputFiles[0].text : '<output></output><script type="module" src="/app.js"></script>',
    );
  });
  await once(site.listen(0, '127.0.0.1'), 'listening');
  const browser = await launchChromium();
  onTestFinished(() => browser.close().then(() => void site.close()));
  const page = await browser.newPage();
  page.setDefaultTimeout(120_000);
  await page.goto(`http://127.0.0.1:${(site.address() as AddressInfo).port}/`, { waitUntil: 'commit' });

  await page.getByLabel('Name').fill('alice');
  await page.getByRole('button', { name: 'Sign in' }).click();
  const digest = await page.locator('output:not(:empty)').innerText();

  const { transaction, effects } = await node.client.getTransactionBlock({
    digest,
    options: { showInput: true, showEffects: true },
  });
  expect(effects?.status.status).toBe('success');
  expect(transaction?.data.sender).toBe((await node.zkLogin({ sub: 'alice', aud: 'shop' })).toSuiAddress());
});
