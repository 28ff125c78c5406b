import { createHash } from 'node:crypto';
import { moveAbort, type NativeModule, vectorToBytes } from '../../vm/index.js';
import { BLOCK_BYTES, messageCost } from './costs.js';
import { type RistrettoPoint, ristrettoPoints, ristrettoScalars } from './groups/ristretto255.js';
import { nobleEd25519 } from './libraries.js';
import { fromLittleEndian } from './numbers.js';

const BASE_COST = 4848;

const INVALID_HASH_LENGTH = 1;
const INVALID_PUBLIC_KEY = 2;
const INVALID_PROOF = 3;

const OUTPUT_BYTES = 64;
const CHALLENGE_BYTES = 16;

// The construction is RFC 9381's, in a suite of Sui's own.
const SUITE = 'sui_vrf';
const HASH_TO_CURVE_TAG = `ECVRF_ristretto255_XMD:SHA-512_R255MAP_RO_${SUITE}`;
const Domain = { Challenge: 2, Output: 3 } as const;

function hashPoints(domain: number, points: RistrettoPoint[]): Buffer {
  const parts = [Buffer.from(SUITE), Buffer.of(domain), ...points.map(ristrettoPoints.encode), Buffer.of(0)];
  return createHash('sha512').update(Buffer.concat(parts)).digest();
}

export const ecvrfNatives: NativeModule = {
  ecvrf_verify(call, output: number[], input: number[], publicKey: number[], proof: number[]): boolean {
    call.charge(BASE_COST + messageCost(input, BLOCK_BYTES.sha512));
    if (output.length !== OUTPUT_BYTES) throw moveAbort(INVALID_HASH_LENGTH);
    const key = ristrettoPoints.decode(vectorToBytes(publicKey));
    if (!key) throw moveAbort(INVALID_PUBLIC_KEY);
    const bytes = vectorToBytes(proof);
    const responseOffset = ristrettoPoints.size + CHALLENGE_BYTES;
    const gamma = ristrettoPoints.decode(bytes.subarray(0, ristrettoPoints.size));
    const challenge = bytes.subarray(ristrettoPoints.size, responseOffset);
    const response = ristrettoScalars.decode(bytes.subarray(responseOffset));
    if (!gamma || response === undefined) throw moveAbort(INVALID_PROOF);
    if (key.is0()) return false;

    const { ristretto255, ristretto255_hasher: hasher } = nobleEd25519();
    const seed = Buffer.concat([vectorToBytes(publicKey), vectorToBytes(input)]);
    const hashed = hasher.hashToCurve(seed, { DST: HASH_TO_CURVE_TAG });
    const commitment = (base: RistrettoPoint, image: RistrettoPoint): RistrettoPoint =>
      base.multiplyUnsafe(response).subtract(image.multiplyUnsafe(fromLittleEndian(challenge)));
    const transcript = [
      key,
      hashed,
      gamma,
      commitment(ristretto255.Point.BASE, key),
      commitment(hashed, gamma),
    ];
    return (
      hashPoints(Domain.Challenge, transcript).subarray(0, CHALLENGE_BYTES).equals(challenge) &&
      hashPoints(Domain.Output, [gamma]).equals(vectorToBytes(output))
    );
  },
};
