// Shapes are those of Sui's keytool.rs. Keys come from its tests, and signatures from the SDK.
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { parseSerializedSignature } from '@mysten/sui/cryptography';
import { Ed25519Keypair } from '@mysten/sui/keypairs/ed25519';
import { Secp256k1Keypair } from '@mysten/sui/keypairs/secp256k1';
import { Secp256r1Keypair } from '@mysten/sui/keypairs/secp256r1';
import { MultiSigPublicKey } from '@mysten/sui/multisig';
import { Transaction } from '@mysten/sui/transactions';
import { fromBase64, toBase64, toHex } from '@mysten/sui/utils';
import { ZkLoginPublicIdentifier } from '@mysten/sui/zklogin';
import { blake2b } from '@noble/hashes/blake2.js';
import { beforeAll, describe, expect, it } from 'vitest';
import { useNode } from '../support/node.js';
import { newHome } from './home.js';

const PHRASE =
  'film crazy soon outside stand loop subway crumble thrive popular green nuclear struggle pistol arm wife phrase warfare march wheat nephew ask sunny firm';
const KEYS = [
  {
    scheme: 'ed25519',
    phrase: PHRASE,
    pair: Ed25519Keypair.fromSecretKey(
      'suiprivkey1qrwsjvr6gwaxmsvxk4cfun99ra8uwxg3c9pl0nhle7xxpe4s80y05ctazer',
    ),
  },
  {
    scheme: 'secp256k1',
    phrase: PHRASE,
    pair: Secp256k1Keypair.fromSecretKey(
      'suiprivkey1qyqr6yvxdqkh32ep4pk9caqvphmk9epn6rhkczcrhaeermsyvwsg783y9am',
    ),
  },
  {
    scheme: 'secp256r1',
    phrase: 'act wing dilemma glory episode region allow mad tourist humble muffin oblige',
    pair: Secp256r1Keypair.fromSecretKey(
      'suiprivkey1qgj6vet4rstf2p00j860xctkg4fyqqq5hxgu4mm0eg60fq787ujnqs5wc8q',
    ),
  },
];

const described = KEYS.map(({ scheme, pair }, flag) => ({
  alias: scheme,
  suiAddress: pair.toSuiAddress(),
  publicBase64Key: pair.getPublicKey().toSuiPublicKey(),
  keyScheme: scheme,
  flag,
  peerId: flag === 0 ? toHex(pair.getPublicKey().toRawBytes()) : null,
}));
const multisig = MultiSigPublicKey.fromPublicKeys({
  threshold: 3,
  publicKeys: KEYS.map(({ pair }, index) => ({ publicKey: pair.getPublicKey(), weight: index + 1 })),
});

const node = useNode();
const { json, ok, sui, cwd } = newHome();
let imported: unknown[];
let transaction: Uint8Array;

beforeAll(async () => {
  imported = await Promise.all(
    KEYS.map(({ scheme, phrase }) => json('keytool', 'import', '--alias', scheme, phrase, scheme)),
  );
  await node.client.call('mock_fund', [multisig.toSuiAddress(), '1000000000']);
  const unsent = new Transaction();
  unsent.setSender(multisig.toSuiAddress());
  unsent.transferObjects([unsent.gas], KEYS[0].pair.toSuiAddress());
  transaction = await unsent.build({ client: node.client });
});

describe('keys', () => {
  it('are imported from a phrase in each scheme, listed and exported', async () => {
    expect(imported).toEqual(described);
    expect(await json('keytool', 'list', '-s')).toEqual(described);
    expect(await json('keytool', 'export', '--key-identity', 'secp256r1')).toEqual({
      exportedPrivateKey: KEYS[2].pair.getSecretKey(),
      key: described[2],
    });
  });

  it('go to the keystore that --keystore-path names, and can be renamed', async () => {
    const other = ['keytool', '--keystore-path', 'other.keystore'];
    const { alias } = await json(...other, 'import', KEYS[1].pair.getSecretKey(), 'secp256k1');
    expect(await ok(...other, 'update-alias', alias, 'bob')).toBe(`Old alias ${alias} was updated to bob\n`);
    expect(existsSync(join(cwd, 'other.aliases'))).toBe(true);
    expect(await ok(...other, 'list')).toContain(
      `│ │ alias           │  ${'bob'.padEnd(66)}  │ │\n│ │ suiAddress      │  ${described[1].suiAddress}  │ │\n`,
    );
  });

  it('are generated into a file', async () => {
    const { mnemonic, ...key } = await json(
      'keytool',
      'generate',
      'ed25519',
      "m/44'/784'/0'/0'/1'",
      'word24',
    );
    expect(mnemonic.split(' ')).toHaveLength(24);
    expect(key).toMatchObject({
      alias: null,
      suiAddress: Ed25519Keypair.deriveKeypair(mnemonic, "m/44'/784'/0'/0'/1'").toSuiAddress(),
    });
    expect(statSync(join(cwd, `${key.suiAddress}.key`)).mode & 0o777).toBe(0o600);
    expect(await json('keytool', 'show', `${key.suiAddress}.key`)).toEqual(key);
  });

  it('are converted from each form', async () => {
    const forms = {
      bech32WithFlag: 'suiprivkey1qzwant3kaegmjy4qxex93s0jzvemekkjmyv3r2sjwgnv2y479pgsywhveae',
      base64WithFlag: 'AJ3ZrjbuUbkSoDZMWMHyEzO82tLZGRGqEnImxRK+KFEC',
      hexWithoutFlag: '9dd9ae36ee51b912a0364c58c1f21333bcdad2d91911aa127226c512be285102',
    };
    for (const form of [...Object.values(forms), toBase64(fromBase64(forms.base64WithFlag).subarray(1))])
      expect(await json('keytool', 'convert', form)).toEqual({ ...forms, scheme: 'ed25519' });
  });

  it.each([
    [[PHRASE.replace('film', 'firm'), 'ed25519'], 'Invalid mnemonic phrase'],
    [[PHRASE, 'ed25519', "m/44'/784'/0'/0/0"], 'Invalid path'],
    [['ab'.repeat(32), 'ed25519'], 'sui keytool convert'],
    [['--alias=ed25519', new Ed25519Keypair().getSecretKey(), 'ed25519'], 'Alias ed25519 already exists'],
  ])('are refused with the cause, and not quoted: %#', async (args, cause) => {
    const { code, stdout } = await sui('keytool', 'import', ...args);
    expect([code, stdout]).toEqual([1, expect.stringContaining(cause)]);
    expect(stdout).not.toMatch(/crazy|abab|suiprivkey1/);
  });
});

describe('signatures', () => {
  it.each(KEYS)("of $scheme are the SDK's", async ({ scheme, pair }) => {
    const message = Uint8Array.of(0, 0, 0, ...transaction);
    expect(await json('keytool', 'sign', '--address', scheme, '--data', toBase64(transaction))).toEqual({
      suiAddress: pair.toSuiAddress(),
      rawTxData: toBase64(transaction),
      intent: { scope: 0, version: 0, app_id: 0 },
      rawIntentMsg: toBase64(message),
      digest: toBase64(blake2b(message, { dkLen: 32 })),
      suiSignature: (await pair.signTransaction(transaction)).signature,
    });
  });

  it('of zkLogin are combined as the SDK combines them', async () => {
    const { sig } = await json(
      'keytool',
      'zk-login-insecure-sign-personal-message',
      '--data',
      'hi',
      '--max-epoch',
      '1',
    );
    const parsed = parseSerializedSignature(sig);
    const publicKey = new ZkLoginPublicIdentifier(parsed.publicKey!);
    const committee = MultiSigPublicKey.fromPublicKeys({
      threshold: 1,
      publicKeys: [{ publicKey, weight: 1 }],
    });
    const flags = ['--sigs', sig, '--pks', publicKey.toSuiPublicKey(), '--weights', '1', '--threshold', '1'];
    expect(await json('keytool', 'multi-sig-combine-partial-sig', ...flags)).toMatchObject({
      multisigAddress: committee.toSuiAddress(),
      multisigSerialized: committee.combinePartialSignatures([sig]),
    });
  });

  it('are made only of transactions', async () => {
    expect(await sui('keytool', 'sign', '--address', 'ed25519', '--data', 'AAAA')).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('Cannot deserialize data as TransactionData'),
    });
  });

  it('are combined into a multisig that the node accepts, in both formats', async () => {
    const committee = [
      '--pks',
      ...described.map((key) => key.publicBase64Key),
      '--weights',
      '1',
      '2',
      '3',
      '--threshold',
      '3',
    ];
    const multisigAddress = multisig.toSuiAddress();
    const members = described.map(({ suiAddress, publicBase64Key }, index) => ({
      address: suiAddress,
      publicBase64Key,
      weight: index + 1,
    }));
    expect(await json('keytool', 'multi-sig-address', ...committee)).toEqual({
      multisigAddress,
      multisig: members,
    });
    expect((await sui('keytool', 'multi-sig-address', ...committee.with(-1, '7'))).stdout).toContain(
      'Invalid multisig public key construction',
    );

    const parts = await Promise.all(
      [KEYS[0], KEYS[2]].map(async ({ pair }) => (await pair.signTransaction(transaction)).signature),
    );
    const combined = multisig.combinePartialSignatures(parts);
    expect(await json('keytool', 'multi-sig-combine-partial-sig', '--sigs', ...parts, ...committee)).toEqual({
      multisigAddress,
      multisigParsed: combined,
      multisigSerialized: combined,
    });
    expect(
      await json('keytool', 'decode-multi-sig', '--multisig', combined, '--tx-bytes', toBase64(transaction)),
    ).toEqual({
      multisigAddress,
      participatingKeysSignatures: [0, 2].map((index, place) => ({
        publicBase64Key: members[index].publicBase64Key,
        sigBase64: toBase64(fromBase64(parts[place]).subarray(1, 65)),
        weight: String(index + 1),
      })),
      pubKeys: members,
      threshold: 3,
      sigVerifyResult: 'OK',
    });

    const legacy = await json(
      'keytool',
      'multi-sig-combine-partial-sig-legacy',
      '--sigs',
      ...parts,
      ...committee,
    );
    expect(legacy.multisigLegacySerialized).not.toBe(combined);
    const { effects } = await node.client.executeTransactionBlock({
      transactionBlock: transaction,
      signature: legacy.multisigLegacySerialized,
      options: { showEffects: true },
    });
    expect(effects?.status.status).toBe('success');
  });
});
