import { createHash } from 'node:crypto';
import { bls12_381 } from '@noble/curves/bls12-381.js';
import { ED25519_TORSION_SUBGROUP } from '@noble/curves/ed25519.js';
import { p256 } from '@noble/curves/nist.js';
import { secp256k1 } from '@noble/curves/secp256k1.js';
import { describe, expect, test } from 'vitest';
import {
  fromBigEndian,
  fromLittleEndian,
  toBigEndian,
  toLittleEndian,
} from '../../src/natives/crypto/numbers.js';
import { flipped, hex, native, utf8 } from './crypto-calls.js';

// Unless a test names another source, vectors are from the tests of Sui's framework.
const MESSAGE = utf8('Hello, world!');

describe('Ed25519', () => {
  const verify = (...args: number[][]) => native('ed25519::ed25519_verify', ...args);
  const key = hex('d75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a');
  const signature = hex(
    'e5564300c360ac729086e2cc806e828a84877f1eb8e5d974d873e065224901555fb8821590a33bacc61e39701cf9b46bd25bf5f0595bbe24655141438e7a100b',
  );

  test('accepts test 1 of RFC 8032, and nothing near it', () => {
    expect(verify(signature, key, [])).toBe(true);
    expect(verify(signature, key, [0])).toBe(false);
    expect(verify(signature.slice(1), key, [])).toBe(false);
    for (let index = 0; index < 8; index++) expect(verify(signature, flipped(key, index), [])).toBe(false);
  });

  test('accepts points of small order, canonical or not, as ZIP 215 requires', () => {
    const points = [...ED25519_TORSION_SUBGROUP, `ee${'ff'.repeat(30)}7f`, `01${'00'.repeat(30)}80`].map(hex);
    for (const small of points) {
      for (const nonce of points)
        expect(verify([...nonce, ...Array(32).fill(0)], small, utf8('Zcash'))).toBe(true);
    }
  });

  test('refuses an s that is not reduced', () => {
    const order = 2n ** 252n + 27742317777372353535851937790883648493n;
    const s = toLittleEndian(fromLittleEndian(Uint8Array.from(signature.slice(32))) + order, 32);
    expect(verify([...signature.slice(0, 32), ...s], key, [])).toBe(false);
  });
});

describe.each([
  {
    prefix: 'ecdsa_k1::secp256k1',
    curve: secp256k1,
    key: hex('02337cca2171fdbfcfd657fa59881f46269f1e590b5ffab6023686c7ad2ecc2c1c'),
    byHash: [
      '7e4237ebfbc36613e166bfc5f6229360a9c1949242da97ca04867e4de57b2df30c8340bcb320328cf46d71bda51fcb519e3ce53b348eec62de852e350edbd88600',
      'e5847245b38548547f613aaea3421ad47f5b95a222366fb9f9b8c57568feb19c7077fc31e7d83e00acc1347d08c3e1ad50a4eeb6ab044f25c861ddc7be5b8f9f01',
    ].map(hex),
    zeroCode: 0,
  },
  {
    prefix: 'ecdsa_r1::secp256r1',
    curve: p256,
    key: hex('0227322b3a891a0a280d6bc1fb2cbb23d28f54906fd6407f5f741f6def5762609a'),
    byHash: [
      '209841acabd0fdf6d25fa0948b2f5c6c74f930eede89c6fce59502218a3134a147535921bf0cdf5d1990f6f0b3dadb8c05069ddc531db057d325857ce198a52900',
      '26d84720652d8bc4ddd1986434a10b3b7b69f0e35a17c6a5987e6d1cba69652f4384a342487642df5e44592d304bea0ceb0fae2e347fa3cec5ce1a8144cfbbb200',
    ].map(hex),
    zeroCode: 1,
  },
])('$prefix', ({ prefix, curve, key, byHash, zeroCode }) => {
  const verify = (signature: number[], publicKey: number[], hash: number) =>
    native(`${prefix}_verify`, signature, publicKey, MESSAGE, hash);
  const recover = (signature: number[], hash: number) =>
    native(`${prefix}_ecrecover`, signature, MESSAGE, hash);
  const uncompressed = [...curve.Point.fromBytes(Uint8Array.from(key)).toBytes(false)];

  test.each([0, 1])('verifies and recovers with hash %i', (hash) => {
    const signature = byHash[hash].slice(0, 64);
    expect(recover(byHash[hash], hash)).toEqual(key);
    expect(verify(signature, key, hash)).toBe(true);
    expect(verify(signature, uncompressed, hash)).toBe(true);
    expect(verify(signature, key, 1 - hash)).toBe(false);
    expect(verify(byHash[hash], key, hash)).toBe(false);
    expect(verify(signature, key.slice(1), hash)).toBe(false);
  });

  test('a high s recovers but does not verify', () => {
    const [signature] = byHash;
    const s = curve.Point.Fn.neg(fromBigEndian(Uint8Array.from(signature.slice(32, 64))));
    const high = [...signature.slice(0, 32), ...toBigEndian(s, 32)];
    expect(verify(high, key, 0)).toBe(false);
    expect(recover([...high, signature[64] ^ 1], 0)).toEqual(key);
  });

  test("malformed input gives false, or Sui's abort code", () => {
    const plain = byHash[0].slice(0, 64);
    expect(verify(plain, key, 2)).toBe(false);
    for (const byte of [0, 255]) expect(verify(Array(64).fill(byte), key, 0)).toBe(false);
    expect(recover(byHash[0], 2)).toEqual({ abort: 0 });
    expect(recover(plain, 0)).toEqual({ abort: 1 });
    expect(recover([...plain, 27], 0)).toEqual({ abort: 1 });
    expect(recover([...Array(64).fill(255), 0], 0)).toEqual({ abort: 1 });
    expect(recover(Array(65).fill(0), 0)).toEqual({ abort: zeroCode });
  });
});

test('secp256k1 keys decompress, as the generator in SEC 2 does', () => {
  const x = '79be667ef9dcbbac55a06295ce870b07029bfcdb2dce28d959f2815b16f81798';
  const y = '483ada7726a3c4655da4fbfc0e1108a8fd17b448a68554199c47d08ffb10d4b8';
  for (const key of [`02${x}`, `04${x}${y}`, `06${x}${y}`]) {
    expect(native('ecdsa_k1::decompress_pubkey', hex(key))).toEqual(hex(`04${x}${y}`));
  }
  for (const key of ['', '00', x, `07${x}${y}`]) {
    expect(native('ecdsa_k1::decompress_pubkey', hex(key))).toEqual({ abort: 2 });
  }
});

describe('BLS12-381', () => {
  const round = toBigEndian(2373935n, 8);
  const previous =
    'a96aace596906562dc525dba4dff734642d71b334d51324f9c9bcb5a3d6caf14b05cde91d6507bf4615cb4285e5b4efd1358ebc46b80b51e338f9dc46cca17cf2e046765ba857c04101a560887fa81aef101a5bb3b2350884558bd3adc72be37';

  test.each([
    {
      name: 'min_sig',
      message: hex('0101010101'),
      key: '8df101606f91f3cad7f54b8aff0f0f64c41c482d9b9f9fe81d2b607bc5f611bdfa8017cf04b47b44b222c356ef555fbd11058c52c077f5a7ec6a15ccfd639fdc9bd47d005a111dd6cdb8c02fe49608df55a3c9822986ad0b86bdea3abfdfe464',
      signature:
        '908e345f2e2803cd941ae88c218c96194233c9053fa1bca52124787d3cca141c36429d7652435a820c72992d5eee6317',
    },
    {
      // A round of the drand beacon.
      name: 'min_pk',
      message: [...createHash('sha256').update(previous, 'hex').update(round).digest()],
      key: '868f005eb8e6e4ca0a47c8a77ceaa5309a47978a7c71bc5cce96366b5d7a569937c529eeda66c7293784a9402801af31',
      signature:
        'a2cd8577944b84484ef557a7f92f0d5092779497cc470b1b97680b8f7c807d97250d310b801c7c2185c7c8a21032d45403b97530ca87bd8f05d0cf4ffceb4bcb9bf7184fb604967db7e9e6ea555bc51b25a9e41fbd51181f712aa73aaec749fe',
    },
  ])('$name', ({ name, message, key, signature }) => {
    const verify = (...args: number[][]) => native(`bls12381::bls12381_${name}_verify`, ...args);
    const uncompressed = (point: string) => [
      ...(point.length === 96 ? bls12_381.G1 : bls12_381.G2).Point.fromHex(point).toBytes(false),
    ];
    const identity = (like: string) => hex('c0'.padEnd(like.length, '0'));
    expect(verify(hex(signature), hex(key), message)).toBe(true);
    expect(verify(uncompressed(signature), uncompressed(key), message)).toBe(true);
    expect(verify(hex(signature), hex(key), flipped(message))).toBe(false);
    expect(verify(hex(key), hex(signature), message)).toBe(false);
    expect(verify(identity(signature), identity(key), message)).toBe(false);
  });
});

describe('ECVRF', () => {
  const output = hex(
    '4fad431c7402fa1d4a7652e975aeb9a2b746540eca0b1b1e59c8d19c14a7701918a8249136e355455b8bc73851f7fc62c84f2e39f685b281e681043970026ed8',
  );
  const key = hex('1ea6f0f467574295a2cd5d21a3fd3a712ade354d520d3bd0fe6088d7b7c2e00e');
  const proof = hex(
    'd8ad2eafb4f2eaf317447726e541359f26dfce248431fe09984fdc73144abb6ceb006c57a29a742eae5a81dd04239870769e310a81046cbbaff8b0bd27a6d6affee167ebba50549b58ffdf9aa192f506',
  );
  const verify = (...args: number[][]) => native('ecvrf::ecvrf_verify', ...args);

  test('accepts only the output of the input', () => {
    expect(verify(output, MESSAGE, key, proof)).toBe(true);
    expect(verify(flipped(output), MESSAGE, key, proof)).toBe(false);
    expect(verify(output, flipped(MESSAGE), key, proof)).toBe(false);
    expect(verify(output, MESSAGE, Array(32).fill(0), proof)).toBe(false);
  });

  test('names the malformed argument by its abort code', () => {
    expect(verify(output.slice(1), MESSAGE, key, proof)).toEqual({ abort: 1 });
    expect(verify(output, MESSAGE, flipped(key), proof)).toEqual({ abort: 2 });
    expect(verify(output, MESSAGE, key, [...proof, 0])).toEqual({ abort: 3 });
    expect(verify(output, MESSAGE, key, [...proof.slice(0, 79), 255])).toEqual({ abort: 3 });
  });
});
