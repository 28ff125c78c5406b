// Requests and replies are those of Sui's zkLogin guide, and of OpenID Connect Core.
import { createHash } from 'node:crypto';
import { Ed25519Keypair } from '@mysten/sui/keypairs/ed25519';
import { Secp256k1Keypair } from '@mysten/sui/keypairs/secp256k1';
import { Secp256r1Keypair } from '@mysten/sui/keypairs/secp256r1';
import { fromBase64, toBase64 } from '@mysten/sui/utils';
import {
  genAddressSeed,
  generateNonce,
  getExtendedEphemeralPublicKey,
  jwtToAddress,
  parseZkLoginSignature,
  ZkLoginSigner,
} from '@mysten/sui/zklogin';
import { createRemoteJWKSet, jwtVerify, UnsecuredJWT } from 'jose';
import { describe, expect, it } from 'vitest';
import { projectWith, samples } from '../docs/project.js';
import { newHome } from '../sui/home.js';
import { useNode } from '../support/node.js';
import { run } from '../support/process.js';

const node = useNode({ allowOrigin: 'https://shop.example.com' });
const RANDOMNESS = 2n ** 127n + 5n;
const APP = {
  client_id: 'shop',
  redirect_uri: 'http://localhost:5173/back?x=1',
  nonce: 'n',
  response_type: 'id_token',
};

const hexOf = (bytes: Uint8Array) => `0x${Buffer.from(bytes).toString('hex')}`;
const authorize = (changes: Record<string, string> = {}) =>
  fetch(`${node.url}/zklogin/authorize?${new URLSearchParams({ ...APP, ...changes })}`, {
    redirect: 'manual',
  });
const redirectOf = async (changes: Record<string, string>) =>
  new URL((await authorize(changes)).headers.get('location')!);

async function post(path: string, fields: object) {
  const body = fields instanceof URLSearchParams ? fields : JSON.stringify(fields);
  const reply = await fetch(`${node.url}/zklogin/${path}`, { method: 'POST', body });
  return { status: reply.status, ...((await reply.json()) as any) };
}

async function proofRequest(
  key = new Ed25519Keypair() as Ed25519Keypair | Secp256k1Keypair | Secp256r1Keypair,
) {
  const nonce = generateNonce(key.getPublicKey(), 2, RANDOMNESS);
  const { id_token: jwt } = await post('token', { sub: 'alice', aud: 'shop', nonce });
  const { salt } = await post('get_salt', { token: jwt });
  const extendedEphemeralPublicKey = getExtendedEphemeralPublicKey(key.getPublicKey());
  return {
    jwt,
    extendedEphemeralPublicKey,
    maxEpoch: 2,
    jwtRandomness: String(RANDOMNESS),
    salt,
    keyClaimName: 'sub',
  };
}

describe('the provider', () => {
  it('gives a token that verifies against what its discovery names', async () => {
    const discovery: any = await (await fetch(`${node.url}/zklogin/.well-known/openid-configuration`)).json();
    expect(discovery.authorization_endpoint).toBe(`${node.url}/zklogin/authorize`);
    const back = await redirectOf({ name: ' alice ', state: 'a&b' });
    expect(back.href).toMatch(/^http:\/\/localhost:5173\/back\?x=1#/);
    const reply = new URLSearchParams(back.hash.slice(1));
    expect(reply.get('state')).toBe('a&b');
    const keys = createRemoteJWKSet(new URL(discovery.jwks_uri));
    const { payload } = await jwtVerify(reply.get('id_token')!, keys, {
      issuer: discovery.issuer,
      audience: 'shop',
    });
    expect(payload).toMatchObject({ sub: 'alice', nonce: 'n' });
  });

  it('exchanges a code once, for the client that holds its verifier', async () => {
    const code_challenge = createHash('sha256').update('secret').digest('base64url');
    const exchange = async (changes: object, times = 1) => {
      const back = await redirectOf({
        name: 'a',
        response_type: 'code',
        code_challenge,
        code_challenge_method: 'S256',
      });
      const form = { ...APP, code: back.searchParams.get('code')!, code_verifier: 'secret', ...changes };
      const replies = [];
      while (replies.length < times) replies.push(await post('token', new URLSearchParams(form)));
      return replies;
    };
    expect(await exchange({}, 2)).toMatchObject([
      { id_token: expect.any(String) },
      { status: 400, error: 'invalid_grant' },
    ]);
    for (const name of ['code_verifier', 'client_id', 'redirect_uri']) {
      expect(await exchange({ [name]: 'other' })).toMatchObject([
        { error_description: expect.stringContaining(name) },
      ]);
    }
  });

  it('redirects only to origins that may use the controls', async () => {
    expect((await redirectOf({ name: 'a', redirect_uri: 'https://shop.example.com/x' })).host).toBe(
      'shop.example.com',
    );
    for (const [redirect_uri, cause] of [
      ['https://other.example.com/', '--allow-origin https://other.example.com'],
      ['http://localhost@other.example.com/', '--allow-origin http://other.example.com'],
      ['javascript:alert(1)', 'must be the address of a page'],
      ['javascript://localhost/%0aalert(1)', 'must be the address of a page'],
      ['/back', 'must be an absolute URL'],
    ]) {
      const reply = await authorize({ name: 'a', redirect_uri });
      expect([reply.status, reply.headers.get('location')]).toEqual([400, null]);
      expect(await reply.text()).toContain(cause);
    }
  });

  it('names what is wrong with a request, and shows its text as text', async () => {
    for (const [changes, cause] of [
      [{ nonce: '' }, 'nonce must be'],
      [{ response_mode: 'form_post' }, 'is not supported'],
      [{ name: 'Zoë' }, 'The name must be 1 to 115 ASCII characters'],
    ] as const) {
      const reply = await authorize(changes);
      expect([reply.status, await reply.text()]).toEqual([400, expect.stringContaining(cause)]);
    }
    const page = await (
      await authorize({ client_id: '<script>', state: '"><script>', '"><script>': '' })
    ).text();
    expect(page).toContain('&#60;script&#62;');
    expect(page).not.toContain('<script>');
  });
});

describe('the prover', () => {
  it.each([Ed25519Keypair, Secp256k1Keypair, Secp256r1Keypair])(
    'proves a login with a key of %o',
    async (Keypair) => {
      const ephemeralSigner = new Keypair();
      const request = await proofRequest(ephemeralSigner);
      const { status: _, ...proof } = await post('v1', request);
      expect(Object.keys(proof)).toEqual(['proofPoints', 'issBase64Details', 'headerBase64']);
      const address = jwtToAddress(request.jwt, request.salt, false);
      expect(address).toBe((await node.zkLogin({ sub: 'alice', aud: 'shop' })).toSuiAddress());
      await node.fund(address, 10n ** 10n);
      const sendWith = (salt: string) => {
        const inputs = { ...proof, addressSeed: String(genAddressSeed(salt, 'sub', 'alice', 'shop')) };
        const signer = new ZkLoginSigner({ ephemeralSigner, maxEpoch: 2, inputs, legacyAddress: false });
        return node.fund(signer.toSuiAddress(), 10n ** 10n).then(() => node.execute(() => undefined, signer));
      };
      expect((await sendWith(request.salt)).transaction?.data.sender).toBe(address);
      await expect(sendWith('1')).rejects.toThrow('Groth16 proof verify failed');
    },
  );

  it('takes each number in decimal or in base64', async () => {
    const request = await proofRequest();
    const bytesOf = (decimal: string) =>
      toBase64(Buffer.from(BigInt(decimal).toString(16).padStart(32, '0'), 'hex'));
    const respelled = {
      ...request,
      extendedEphemeralPublicKey: String(BigInt(hexOf(fromBase64(request.extendedEphemeralPublicKey)))),
      maxEpoch: '2',
      jwtRandomness: bytesOf(request.jwtRandomness),
      salt: bytesOf(request.salt),
    };
    expect(await post('v1', respelled)).toEqual({ ...(await post('v1', request)), status: 200 });
  });

  it('refuses a wrong nonce, token or salt', async () => {
    const request = await proofRequest();
    const [header, , signature] = request.jwt.split('.');
    const { id_token: other } = await post('token', { sub: 'bob', nonce: 'n' });
    for (const [change, cause] of [
      [{ maxEpoch: 3 }, "The token's nonce is"],
      [{ jwtRandomness: '1' }, "The token's nonce is"],
      [{ extendedEphemeralPublicKey: '1' }, "The token's nonce is"],
      [{ jwt: [header, other.split('.')[1], signature].join('.') }, 'signature verification failed'],
      [
        { jwt: new UnsecuredJWT({ iss: 'https://example.com' }).encode() },
        'The token is from "https://example.com"',
      ],
      [{ jwt: 'x' }, 'The token is not valid'],
      [{ salt: String(2n ** 128n) }, 'salt must be a decimal string or base64, of at most 16 bytes'],
      [{ salt: undefined }, 'salt is missing'],
      [{ keyClaimName: 'name' }, 'keyClaimName must be'],
    ] as const) {
      expect(await post('v1', { ...request, ...change })).toMatchObject({
        status: 400,
        message: expect.stringContaining(cause),
      });
    }
  });
});

it("sui keytool signs a message for any node, with the ephemeral key of Sui's command", async () => {
  const command = [
    'keytool',
    'zk-login-insecure-sign-personal-message',
    '--data',
    'hello',
    '--max-epoch',
    '5',
  ];
  const { sig, bytes, address } = await newHome().json(...command);
  expect(bytes).toBe('aGVsbG8=');
  expect(await node.call('sui_verifyZkLoginSignature', bytes, sig, 'PersonalMessage', address)).toEqual({
    success: true,
    errors: [],
  });
  const fixed = Ed25519Keypair.fromSecretKey(
    'suiprivkey1qzdlfxn2qa2lj5uprl8pyhexs02sg2wrhdy7qaq50cqgnffw4c2477kg9h3',
  );
  const { userSignature } = parseZkLoginSignature(fromBase64(sig).slice(1));
  expect(hexOf(userSignature.slice(-32))).toBe(hexOf(fixed.getPublicKey().toRawBytes()));
});

it("the page's sample runs", async () => {
  const project = projectWith({ 'sample.js': samples('docs/zklogin.md', 'js')[0] });
  expect(await run(process.execPath, ['sample.js'], project)).toMatchObject({ code: 0, stdout: 'true\n' });
});
