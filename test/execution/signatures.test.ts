import { bcs } from '@mysten/sui/bcs';
import type { Signer } from '@mysten/sui/cryptography';
import { Secp256k1Keypair } from '@mysten/sui/keypairs/secp256k1';
import { Secp256r1Keypair } from '@mysten/sui/keypairs/secp256r1';
import { MultiSigPublicKey } from '@mysten/sui/multisig';
import { fromBase64, toBase64 } from '@mysten/sui/utils';
import { p256 } from '@noble/curves/nist.js';
import { secp256k1 } from '@noble/curves/secp256k1.js';
import { describe, expect, it } from 'vitest';
import { parseSignature, personalMessage, verifyIntentSignature } from '../../src/execution/index.js';
import { useNode } from '../support/node.js';
import { newPasskey } from './passkey.js';
import {
  balanceOf,
  bytesOf,
  expectRejected,
  netGas,
  newAccount,
  newAddress,
  newKey,
  nextSecret,
  payTo,
  SUI,
  sign,
  submit,
} from './support.js';

const node = useNode();

const SCHEMES = {
  Ed25519: newKey,
  Secp256k1: () => Secp256k1Keypair.fromSecretKey(nextSecret()),
  Secp256r1: () => Secp256r1Keypair.fromSecretKey(nextSecret()),
  Passkey: newPasskey,
};

async function transferFrom(address: string) {
  await node.fund(address, SUI);
  return bytesOf(node, address, payTo(newAddress(), 1));
}

async function expectAccepted(bytes: Uint8Array, signatures: string[]) {
  const result = await submit(node, bytes, signatures);
  expect(result.effects!.status.status).toBe('success');
  expect(result.transaction!.txSignatures).toEqual(signatures);
  return result;
}

const expectRefused = (bytes: Uint8Array, signatures: string[], reason: string) =>
  expectRejected(node, () => submit(node, bytes, signatures), reason);

describe.each(Object.entries(SCHEMES))('%s', (_, newSigner: () => Signer) => {
  it('signs for its own address and for the bytes it signed, only', async () => {
    const [signer, stranger] = [newSigner(), newSigner()];
    const address = signer.toSuiAddress();
    const bytes = await transferFrom(address);
    await expectRefused(bytes, [await sign(signer, Uint8Array.of(1))], 'Signature is not valid');
    await expectRefused(
      bytes,
      [await sign(stranger, bytes)],
      `Required Signature from ${address} is absent ["${stranger.toSuiAddress()}"]`,
    );
    await expectRefused(
      bytes,
      [(await signer.signPersonalMessage(bytes)).signature],
      'Signature is not valid',
    );
    await expectAccepted(bytes, [await sign(signer, bytes)]);
  });

  it('signs a personal message', async () => {
    const signer = newSigner();
    const message = Buffer.from('hello');
    const signature = parseSignature(fromBase64((await signer.signPersonalMessage(message)).signature));
    const login = { epoch: 0, mainnetOnly: false, findKey: () => undefined };
    const verify = (signed: Buffer, author: string) => () =>
      verifyIntentSignature(signature, personalMessage(signed), author, login);
    expect(verify(message, signer.toSuiAddress())).not.toThrow();
    expect(verify(message, newAddress())).toThrow(/Incorrect signer|Invalid author/);
    expect(verify(Buffer.from('hullo'), signer.toSuiAddress())).toThrow('Signature is not valid');
  });
});

describe('a signature', () => {
  it.each([
    ['Secp256k1', secp256k1.Point.Fn.ORDER],
    ['Secp256r1', p256.Point.Fn.ORDER],
  ] as const)('of %s is refused with a high s', async (scheme, order) => {
    const signer = SCHEMES[scheme]();
    const bytes = await transferFrom(signer.toSuiAddress());
    const signature = Buffer.from(await sign(signer, bytes), 'base64');
    const s = BigInt(`0x${signature.toString('hex', 33, 65)}`);
    signature.write((order - s).toString(16), 33, 'hex');
    await expectRefused(bytes, [toBase64(signature)], 'Signature is not valid');
  });

  it('is needed exactly once', async () => {
    const signer = newKey();
    const bytes = await transferFrom(signer.toSuiAddress());
    const signature = await sign(signer, bytes);
    await expectRefused(bytes, [], 'Expect 1 signer signatures but got 0');
    await expectRefused(bytes, [signature, signature], 'Expect 1 signer signatures but got 2');
  });

  it('is still checked when the transaction has already run', async () => {
    const signer = newKey();
    const bytes = await transferFrom(signer.toSuiAddress());
    await expectAccepted(bytes, [await sign(signer, bytes)]);
    await expectRefused(bytes, [await sign(newKey(), bytes)], 'Required Signature');
  });

  it.each([
    [[], 'the signature is empty'],
    [[9, 1, 2], 'no scheme has the flag 9'],
    [[0, 1, 2], 'a serialized Ed25519 signature has 97 bytes, not 3'],
    [[3, 1, 2], 'the multisig signature cannot be decoded'],
    [[5, 1, 2], 'Invalid signature was given to the function'],
  ])('of the bytes %j is refused: %s', async (signature, reason) => {
    await expectRefused(await transferFrom(newAddress()), [toBase64(Uint8Array.from(signature))], reason);
  });

  it('of a passkey must come from an assertion', async () => {
    const signer = newPasskey('webauthn.create');
    const bytes = await transferFrom(signer.toSuiAddress());
    await expectRefused(bytes, [await sign(signer, bytes)], 'webauthn.get');
  });
});

describe('a multisig', () => {
  async function setUp(signers: Signer[] = Object.values(SCHEMES).map((newSigner) => newSigner())) {
    const key = MultiSigPublicKey.fromPublicKeys({
      threshold: 4,
      publicKeys: signers.map((signer, index) => ({ publicKey: signer.getPublicKey(), weight: index + 1 })),
    });
    const bytes = await transferFrom(key.toSuiAddress());
    const parts = await Promise.all(signers.map((signer) => sign(signer, bytes)));
    const by = (...members: number[]) => key.combinePartialSignatures(members.map((member) => parts[member]));
    return { signers, key, bytes, parts, by };
  }

  function edited(signature: string, edit: (multisig: any) => unknown) {
    const multisig = bcs.MultiSig.parse(fromBase64(signature).subarray(1));
    edit(multisig);
    return toBase64(Uint8Array.of(3, ...bcs.MultiSig.serialize(multisig).toBytes()));
  }

  it.each([[[0, 2]], [[1, 2]], [[3]], [[0, 1, 2, 3]]])('is accepted from members %j', async (members) => {
    const { bytes, by } = await setUp();
    await expectAccepted(bytes, [by(...members)]);
  });

  it('needs the threshold, and every signature valid and in order', async () => {
    const { signers, key, bytes, parts, by } = await setUp();
    await expectRefused(bytes, [by(0, 1)], 'Insufficient weight=3 threshold=4');
    const withStale = key.combinePartialSignatures([await sign(signers[0], Uint8Array.of(1)), parts[3]]);
    await expectRefused(
      bytes,
      [withStale],
      `Invalid sig for pk=${signers[0].getPublicKey().toSuiPublicKey()}`,
    );
    await expectRefused(bytes, [by(2, 1)], 'error=signature/pubkey type mismatch');
  });

  it('gives no weight for a bit without a signature', async () => {
    const { bytes, by } = await setUp();
    const claimed = edited(by(0), (multisig) => Object.assign(multisig, { bitmap: 0b1111 }));
    await expectRefused(bytes, [claimed], 'Insufficient weight=1 threshold=4');
  });

  it.each([
    ['has a weight or threshold of 0', (key: any) => Object.assign(key, { threshold: 0 })],
    ['has a weight or threshold of 0', (key: any) => Object.assign(key.pk_map[0], { weight: 0 })],
    ['cannot reach its threshold', (key: any) => Object.assign(key, { threshold: 11 })],
    ['lists a key twice', (key: any) => key.pk_map.push(key.pk_map[0])],
    ['needs 1 to 10 members', (key: any) => key.pk_map.push(...key.pk_map, ...key.pk_map)],
  ])('is refused when it %s', async (reason, edit) => {
    const { bytes, by } = await setUp();
    await expectRefused(bytes, [edited(by(3), (multisig) => edit(multisig.multisig_pk))], reason);
  });

  it('is accepted in the legacy format', async () => {
    const { signers, bytes, by } = await setUp([newKey(), SCHEMES.Secp256k1(), SCHEMES.Secp256r1()]);
    const Legacy = bcs.struct('MultiSigLegacy', {
      sigs: bcs.vector(bcs.CompressedSignature),
      bitmap: bcs.byteVector(),
      keys: bcs.vector(bcs.tuple([bcs.string(), bcs.u8()])),
      threshold: bcs.u16(),
    });
    const legacy = Legacy.serialize({
      sigs: bcs.MultiSig.parse(fromBase64(by(0, 2)).subarray(1)).sigs,
      // {0, 2} as a Roaring bitmap: cookie, one container, its key and size, its offset, its values.
      bitmap: Buffer.from('3a300000' + '01000000' + '00000100' + '10000000' + '00000200', 'hex'),
      keys: signers.map((signer, index) => [signer.getPublicKey().toSuiPublicKey(), index + 1] as const),
      threshold: 4,
    });
    await expectAccepted(bytes, [toBase64(Uint8Array.of(3, ...legacy.toBytes()))]);
  });
});

describe('a sponsored transaction', () => {
  async function setUp() {
    const [sender, sponsor] = [await newAccount(node, [5n]), await newAccount(node, [SUI])];
    const bytes = await bytesOf(node, sender.address, (tx) => {
      tx.setGasOwner(sponsor.address);
      tx.transferObjects([sender.coins[0]], sender.address);
    });
    return {
      sender,
      sponsor,
      bytes,
      signatures: [await sign(sender.signer, bytes), await sign(sponsor.signer, bytes)],
    };
  }

  it('takes both signatures in any order, and only the sponsor pays', async () => {
    const { sender, sponsor, bytes, signatures } = await setUp();
    const result = await expectAccepted(bytes, signatures.reverse());
    expect(await balanceOf(node, sender.address)).toBe(5n);
    expect(await balanceOf(node, sponsor.address)).toBe(SUI - netGas(result));
  });

  it("is refused without the sponsor's signature", async () => {
    const { sponsor, bytes, signatures } = await setUp();
    await expectRefused(bytes, [signatures[0]], 'Expect 2 signer signatures but got 1');
    await expectRefused(
      bytes,
      [signatures[0], signatures[0]],
      `Required Signature from ${sponsor.address} is absent`,
    );
  });

  it('needs the sponsor even when the sender is impersonated', async () => {
    const { sender, bytes, signatures } = await setUp();
    await node.impersonate(sender.address);
    await expectRefused(bytes, [], 'signer signatures');
    await expectRefused(bytes, [signatures[0]], 'Required Signature');
    await expectRefused(
      bytes,
      [await sign(newKey(), bytes), signatures[1]],
      `Required Signature from ${sender.address} is absent`,
    );
    expect((await submit(node, bytes, [signatures[1]])).effects!.status.status).toBe('success');
  });

  it("cannot use the sponsor's other objects", async () => {
    const [sender, sponsor] = [newKey(), await newAccount(node, [SUI, SUI])];
    const bytes = await bytesOf(node, sender.toSuiAddress(), (tx) => {
      tx.setGasOwner(sponsor.address);
      tx.transferObjects([sponsor.coins[0]], sender.toSuiAddress());
    });
    const signatures = [await sign(sender, bytes), await sign(sponsor.signer, bytes)];
    await expectRefused(
      bytes,
      signatures,
      `Object ${sponsor.coins[0]} is owned by account address ${sponsor.address}`,
    );
  });
});

describe('an alias', () => {
  it('signs for the address, which can then be shut out itself', async () => {
    const { signer, address } = await newAccount(node);
    const alias = newKey();
    const transfer = () => bytesOf(node, address, payTo(newAddress(), 1));
    const enabled = await node.execute(
      (tx) => tx.moveCall({ target: '0x2::address_alias::enable', arguments: [tx.object('0xa')] }),
      signer,
    );
    const aliases = enabled.createdId('::AddressAliases');
    const change = (name: string, member: string) =>
      node.execute(
        (tx) =>
          tx.moveCall({
            target: `0x2::address_alias::${name}`,
            arguments: [tx.object(aliases), tx.pure.address(member)],
          }),
        signer,
      );

    await change('add', alias.toSuiAddress());
    let bytes = await transfer();
    await expectRefused(
      bytes,
      [await sign(newKey(), bytes)],
      `Required Signature from ${address} or ${alias.toSuiAddress()} is absent`,
    );
    await expectAccepted(bytes, [await sign(alias, bytes)]);

    await change('remove', address);
    bytes = await transfer();
    await expectRefused(
      bytes,
      [await sign(signer, bytes)],
      `Required Signature from ${alias.toSuiAddress()} is absent`,
    );
  });
});
