// Texts are those of Sui's zk_login_authenticator.rs and multisig.rs, of fastcrypto, and of sui-crypto for gRPC.
import type { Signer } from '@mysten/sui/cryptography';
import { Ed25519Keypair } from '@mysten/sui/keypairs/ed25519';
import { MultiSigPublicKey } from '@mysten/sui/multisig';
import { Transaction } from '@mysten/sui/transactions';
import { fromBase64, toBase64 } from '@mysten/sui/utils';
import { computeZkLoginAddressFromSeed, parseZkLoginSignature, ZkLoginSigner } from '@mysten/sui/zklogin';
import { SuiClient as OldClient } from 'sui-v1/client';
import { Transaction as OldTransaction } from 'sui-v1/transactions';
import { beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import { mockProof } from '../../src/execution/signatures/zklogin/mock-issuer.js';
import { publicInputOf } from '../../src/execution/signatures/zklogin/public-input.js';
import { graphqlOf } from '../graphql/support.js';
import { mask, useGrpc } from '../grpc/support.js';
import { SOMEONE } from '../support/counter.js';
import { temporaryFolder, writeFiles } from '../support/move.js';
import { startTestNode, type TestNode, useNode } from '../support/node.js';
import vectors from './vectors.json' with { type: 'json' };

const { twitch, google } = vectors;
const HELLO = new TextEncoder().encode('hello');
const NOT_VALID = 'Signature is not valid: ';
const NO_PROOF = `${NOT_VALID}${NOT_VALID}General cryptographic error: Groth16 proof verify failed`;

const node = useNode();
const grpc = useGrpc(node);
const graphql = graphqlOf(node);
beforeEach(() => node.reset());

function signerOf({ ephemeralKey, maxEpoch, inputs }: typeof twitch | typeof google) {
  const ephemeralSigner = Ed25519Keypair.fromSecretKey(ephemeralKey);
  return new ZkLoginSigner({ ephemeralSigner, maxEpoch, inputs, legacyAddress: false });
}

const pay = (tx: Transaction) => tx.transferObjects([tx.splitCoins(tx.gas, [1])], SOMEONE);

async function sendAs(signer: Signer, on: TestNode = node) {
  await on.fund(signer.toSuiAddress(), 10n ** 10n);
  return on.execute(pay, signer);
}

/** What JSON-RPC finds wrong with the signer's signature of a message. */
async function faultsOf(signer: Signer, author = signer.toSuiAddress()) {
  const { bytes, signature } = await signer.signPersonalMessage(HELLO);
  return (
    await node.client.verifyZkLoginSignature({ bytes, signature, intentScope: 'PersonalMessage', author })
  ).errors;
}

const updatesOn = async ({ client }: TestNode) =>
  (await client.queryTransactionBlocks({ options: { showInput: true }, order: 'ascending' })).data
    .map(({ transaction }) => transaction!.data.transaction)
    .filter(({ kind }) => kind === 'AuthenticatorStateUpdate');

describe.each([
  ['Twitch, under the development key', twitch],
  ["Google, under mainnet's key", google],
])('the published proof of %s', (_, vector) => {
  it("signs a transaction once its issuer's key is known", async () => {
    await expect(sendAs(signerOf(vector))).rejects.toThrow(
      `Invalid user signature: ${NOT_VALID}${NOT_VALID}General cryptographic error: JWK not found (${vector.iss} - ${vector.jwk.kid})`,
    );
    await node.addJwk(vector.iss, vector.jwk);
    expect((await sendAs(signerOf(vector))).effects?.status.status).toBe('success');
  });

  it('fails when any one field is changed', async () => {
    await node.addJwk(vector.iss, vector.jwk);
    const { inputs } = vector;
    const other = (vector === twitch ? google : twitch).inputs.proofPoints;
    const spaced = (base64: string) =>
      Buffer.from(`${Buffer.from(base64, 'base64url')} `).toString('base64url');
    // The claim's first character also holds bits of the byte before it, which nothing but the proof reads.
    const value = (vector === twitch ? 'g' : 'i') + inputs.issBase64Details.value.slice(1);
    const changes = [
      { maxEpoch: 11 },
      { ephemeralKey: new Ed25519Keypair().getSecretKey() },
      ...[
        { addressSeed: String(BigInt(inputs.addressSeed) + 1n) },
        { headerBase64: spaced(inputs.headerBase64) },
        { issBase64Details: { ...inputs.issBase64Details, value } },
        ...(['a', 'b', 'c'] as const).map((name) => ({
          proofPoints: { ...inputs.proofPoints, [name]: other[name] },
        })),
      ].map((change) => ({ inputs: { ...inputs, ...change } })),
    ];
    expect(await faultsOf(signerOf(vector))).toEqual([]);
    for (const change of changes)
      expect(await faultsOf(signerOf({ ...vector, ...change }))).toEqual([NO_PROOF]);

    const offCurve = { ...inputs, proofPoints: { ...inputs.proofPoints, a: ['1', '1', '1'] } };
    expect(await faultsOf(signerOf({ ...vector, inputs: offCurve }))).toEqual([
      `${NOT_VALID}${NOT_VALID}Invalid value was given to the function`,
    ]);
    const { bytes, signature } = await signerOf(vector).signPersonalMessage(HELLO);
    const shifted = fromBase64(signature);
    shifted[Buffer.from(shifted).indexOf(inputs.headerBase64) - 2] = 0;
    await expect(
      node.call('sui_verifyZkLoginSignature', bytes, toBase64(shifted), 'PersonalMessage', SOMEONE),
    ).rejects.toThrow('Invalid signature was given to the function');

    await node.reset();
    await node.addJwk(vector.iss, { ...vector.jwk, n: (vector === twitch ? google : twitch).jwk.n });
    expect(await faultsOf(signerOf(vector))).toEqual([NO_PROOF]);
  });
});

it("under --strict only mainnet's verifying key and the mock issuer's count", async () => {
  const strict = await startTestNode({ strict: true, indexLagMs: 0 });
  onTestFinished(strict.close);
  for (const { iss, jwk } of [twitch, google]) await strict.addJwk(iss, jwk);
  await sendAs(signerOf(google), strict);
  await sendAs(await strict.zkLogin({ sub: 'alice' }), strict);
  await expect(sendAs(signerOf(twitch), strict)).rejects.toThrow(NO_PROOF);
});

describe("an issuer's keys", () => {
  it('go under 0x7 in a system transaction, shorter IDs first', async () => {
    const { n } = twitch.jwk;
    await node.addJwk('https://a.example', { keys: ['aa', 'b', 'b'].map((kid) => ({ kid, n })) });
    const jwk = { kty: 'RSA', e: 'AQAB', n, alg: 'RS256' };
    const active = ['b', 'aa'].map((kid) => ({ jwk_id: { iss: 'https://a.example', kid }, jwk, epoch: '0' }));
    expect(await updatesOn(node)).toMatchObject([{ epoch: '0', new_active_jwks: active }]);
    const { data } = await node.client.getDynamicFieldObject({
      parentId: '0x7',
      name: { type: 'u64', value: '1' },
    });
    expect((data!.content as any).fields.value.fields.active_jwks).toHaveLength(2);
  });

  it.each([
    [{ kid: '1', n: 'AQ', kty: 'EC' }, 'has kty "EC"'],
    [{ kid: '1', n: 'AQ', e: 'Aw' }, 'has e "Aw"'],
    [{ kid: '1', n: 'not base64!' }, 'needs its modulus n in base64url'],
    [{ kid: '1', n: Buffer.alloc(512, 1).toString('base64url') }, 'longer than the 2048 bits'],
    [{ keys: [] }, 'has no keys'],
    [{ keys: [twitch.jwk, { ...twitch.jwk, n: 'AQ' }] }, 'already has another key "1"'],
    [{ n: 'AQ' }, 'kid is missing'],
  ])('are refused with the cause: %#', async (jwk, cause) => {
    await expect(node.addJwk(twitch.iss, jwk as any)).rejects.toThrow(cause);
    expect(await updatesOn(node)).toEqual([]);
  });

  it('come with a fork, where the mock issuer works too', async () => {
    await node.addJwk(google.iss, google.jwk);
    const fork = await startTestNode({ fork: node.graphqlUrl, forkCache: temporaryFolder() });
    onTestFinished(fork.close);
    for (const signer of [signerOf(google), await fork.zkLogin({ sub: 'alice' })])
      expect((await sendAs(signer, fork)).transaction?.data.sender).toBe(signer.toSuiAddress());
  });

  it('come from a fixture, and are stored with the chain', async () => {
    const folder = writeFiles(temporaryFolder(), {
      'keys.json': JSON.stringify({ jwks: [{ iss: google.iss, keys: [google.jwk] }] }),
    });
    const dataDir = `${folder}/chain`;
    await (await startTestNode({ fixture: `${folder}/keys.json`, dataDir })).close();
    const restarted = await startTestNode({ dataDir });
    onTestFinished(restarted.close);
    const { transaction } = await sendAs(signerOf(google), restarted);
    expect(transaction?.data.sender).toBe(google.address);
  });
});

describe('a login with the mock issuer', () => {
  it('signs for every client, and puts its key on chain once, with its first transaction', async () => {
    const signer = await node.zkLogin({ sub: 'alice' });
    expect(await faultsOf(signer)).toEqual([]);
    await expect(node.attempt((tx) => tx.setGasPayment([]), signer)).rejects.toThrow();
    expect(await updatesOn(node)).toEqual([]);

    await sendAs(signer);
    for (const client of [grpc(), graphql.client()]) {
      const transaction = new Transaction();
      pay(transaction);
      expect(
        (await client.signAndExecuteTransaction({ transaction, signer })).Transaction?.status.success,
      ).toBe(true);
    }
    const old = new OldClient({ url: node.url });
    const sent = await old.signAndExecuteTransaction({
      transaction: new OldTransaction(),
      signer: signer as any,
      options: { showEffects: true },
    });
    expect(sent.effects?.status.status).toBe('success');
    expect(await updatesOn(node)).toHaveLength(1);

    await node.reset();
    await sendAs(signer);
    expect(await updatesOn(node)).toHaveLength(1);
  });

  it('has an address for each user of each app', async () => {
    const logins = [{ sub: 'a' }, { sub: 'a', maxEpoch: 3 }, { sub: 'b' }, { sub: 'a', aud: 'shop' }];
    const addresses = await Promise.all(
      logins.map(async (login) => (await node.zkLogin(login)).toSuiAddress()),
    );
    expect(addresses[1]).toBe(addresses[0]);
    expect(new Set(addresses).size).toBe(3);
    await expect(node.zkLogin({ sub: 'a"b' })).rejects.toThrow('sub must be 1 to 115 ASCII characters');
    await expect(node.zkLogin({ sub: 'a', maxEpoch: -1 })).rejects.toThrow(
      "maxEpoch must be an epoch's number",
    );
  });

  it('holds from 30 epochs before its last', async () => {
    const signer = await node.zkLogin({ sub: 'alice', maxEpoch: 1 });
    await node.advanceEpoch();
    await sendAs(signer);
    await sendAs(await node.zkLogin({ sub: 'alice', maxEpoch: 31 }));
    await expect(sendAs(await node.zkLogin({ sub: 'alice', maxEpoch: 32 }))).rejects.toThrow(
      `${NOT_VALID}ZKLogin max epoch too large 32, current epoch 1, max accepted: 31`,
    );
    await node.advanceEpoch();
    await expect(sendAs(signer)).rejects.toThrow(`${NOT_VALID}ZKLogin expired at epoch 1, current epoch 2`);
  });

  it('proves nothing for another issuer, and takes no other key', async () => {
    await node.addJwk(twitch.iss, twitch.jwk);
    const publicInput = publicInputOf({
      ...twitch.inputs,
      addressSeed: BigInt(twitch.inputs.addressSeed),
      maxEpoch: BigInt(twitch.maxEpoch),
      ephemeralKey: Ed25519Keypair.fromSecretKey(twitch.ephemeralKey).getPublicKey().toSuiBytes(),
      modulus: BigInt(`0x${Buffer.from(twitch.jwk.n, 'base64url').toString('hex')}`),
    });
    const { a, b, c } = mockProof(publicInput);
    const proofPoints = { a: a.map(String), b: b.map((parts) => parts.map(String)), c: c.map(String) };
    expect(await faultsOf(signerOf({ ...twitch, inputs: { ...twitch.inputs, proofPoints } }))).toEqual([
      NO_PROOF,
    ]);
    await expect(node.addJwk('http://127.0.0.1:9000/zklogin', twitch.jwk)).rejects.toThrow(
      "the node's own issuer",
    );
  });

  it('has two addresses if its seed starts with a zero byte, of which Move knows the padded one', async () => {
    // The first user of this form whose seed does.
    const signer = await node.zkLogin({ sub: 'user 145' });
    const { signature } = await signer.signPersonalMessage(HELLO);
    const seed = BigInt(parseZkLoginSignature(fromBase64(signature).slice(1)).inputs.addressSeed);
    const iss = 'http://127.0.0.1:9000/zklogin';
    const [padded, unpadded] = [false, true].map((legacy) =>
      computeZkLoginAddressFromSeed(seed, iss, legacy),
    );
    expect(padded).not.toBe(unpadded);
    for (const [address, isKnownToMove] of [
      [padded, 1],
      [unpadded, 0],
    ] as const) {
      await node.fund(address, 10n ** 10n);
      await node.execute((tx) => tx.setSender(address), signer);
      const tx = new Transaction();
      tx.moveCall({
        target: '0x2::zklogin_verified_issuer::check_zklogin_issuer',
        arguments: [tx.pure.address(address), tx.pure.u256(seed), tx.pure.string(iss)],
      });
      const { results } = await node.client.devInspectTransactionBlock({
        sender: address,
        transactionBlock: tx,
      });
      expect(results?.[0].returnValues?.[0][0]).toEqual([isKnownToMove]);
    }
  });

  it('counts in a multisig, where it expires too', async () => {
    const [login, key] = [await node.zkLogin({ sub: 'alice', maxEpoch: 0 }), new Ed25519Keypair()];
    const committee = (member: Signer) =>
      MultiSigPublicKey.fromPublicKeys({
        threshold: 2,
        publicKeys: [member, key].map((each) => ({ publicKey: each.getPublicKey(), weight: 1 })),
      });
    const { digest } = await sendAs(committee(login).getSigner(login, key));
    const { response } = await grpc().ledgerService.getTransaction({ digest, ...mask('signatures') });
    expect(
      (response.transaction!.signatures[0].signature as any).multisig.signatures[0].zklogin,
    ).toMatchObject({ maxEpoch: 0n });

    await expect(sendAs(committee(signerOf(twitch)).getSigner(signerOf(twitch), key))).rejects.toThrow(
      `error="General cryptographic error: ${NOT_VALID}${NOT_VALID}General cryptographic error: JWK not found`,
    );
    await node.advanceEpoch();
    await expect(sendAs(committee(login).getSigner(login, key))).rejects.toThrow(
      'ZKLogin expired at epoch 0',
    );
  });
});

describe("each transport's check of a signature", () => {
  it('tells a valid one from that of another author or message', async () => {
    const signer = await node.zkLogin({ sub: 'alice' });
    const address = signer.toSuiAddress();
    const valid = {
      ...(await signer.signPersonalMessage(HELLO)),
      intentScope: 'PersonalMessage',
      address,
    } as const;
    for (const { core } of [node.client, grpc(), graphql.client()]) {
      const verdicts = [valid, { ...valid, address: SOMEONE }, { ...valid, bytes: 'AA==' }].map(
        async (input) => (await core.verifyZkLoginSignature(input)).success,
      );
      expect(await Promise.all(verdicts)).toEqual([true, false, false]);
    }
    expect(await faultsOf(signer, SOMEONE)).toEqual(['Invalid address']);
    await expect(faultsOf(new Ed25519Keypair())).rejects.toThrow('Endpoint only supports zkLogin signature');
    const query = `{ verifySignature(message: "${valid.bytes}", signature: "${valid.signature}", intentScope: PERSONAL_MESSAGE, author: "${SOMEONE}") { success } }`;
    expect(await graphql.refusal(query)).toEqual(['BAD_USER_INPUT', 'Verification failed: Invalid address']);
  });

  it("over gRPC takes the signature's fields and the request's keys, and looks at no epoch", async () => {
    await node.addJwk(twitch.iss, twitch.jwk);
    const { digest } = await sendAs(signerOf(twitch));
    const { response } = await grpc().ledgerService.getTransaction({
      digest,
      ...mask('signatures', 'transaction.bcs'),
    });
    const { bcs: _, ...signature } = response.transaction!.signatures[0];
    expect((signature.signature as any).zklogin).toMatchObject({
      jwkId: { iss: twitch.iss, kid: '1' },
      inputs: {
        addressSeed: twitch.inputs.addressSeed,
        proofPoints: { b: { e01: twitch.inputs.proofPoints.b[0][1] } },
      },
    });
    await node.reset();
    await node.advanceEpoch(11);
    const verify = async (...keys: object[]) => {
      const jwks = keys.map((jwk) => ({ id: { iss: twitch.iss, kid: '1' }, jwk }));
      const message = response.transaction!.transaction!.bcs;
      return (await grpc().signatureVerificationService.verifySignature({ message, signature, jwks }))
        .response;
    };
    expect(await verify(twitch.jwk)).toEqual({ isValid: true });
    expect((await verify({ ...twitch.jwk, n: google.jwk.n })).reason).toBe(
      'signature error: Groth16 proof verify failed',
    );
    expect((await verify()).reason).toMatch(
      /^signature error: unable to find corrisponding jwk with id 'JwkId \{ iss: /,
    );
  });
});
