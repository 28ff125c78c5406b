import { isUtf8 } from 'node:buffer';
import { BN254_FIELD_ORDER, BN254_SCALAR_ORDER } from '../../../natives/crypto/groups/bn254.js';
import { BcsError, type BcsReader } from '../../../types/bcs-reader.js';
import type { BcsWriter } from '../../../types/bcs-writer.js';
import { type JwkId, RS256 } from '../../../types/jwk.js';
import type { ZkLoginIdentity } from '../../../types/zklogin-address.js';

/** Points as circom writes them: three projective coordinates, each of two parts in G2. */
export interface ProofPoints {
  readonly a: readonly bigint[];
  readonly b: readonly (readonly bigint[])[];
  readonly c: readonly bigint[];
}

/** What a signature shows of the user's token. */
export interface TokenParts {
  /** The stretch of the token's payload that holds `iss`, and where it starts within a group of four. */
  readonly issBase64Details: { readonly value: string; readonly indexMod4: number };
  readonly headerBase64: string;
}

export interface ZkLoginInputs extends TokenParts {
  readonly proofPoints: ProofPoints;
  readonly addressSeed: bigint;
}

/** What the inputs say of their issuer, its key and the user. */
export type ZkLoginClaims = JwkId & ZkLoginIdentity;

const BASE64URL = /^[\w-]*$/;

function readElement(reader: BcsReader, order: bigint): bigint {
  const digits = reader.string();
  if (!/^(0|[1-9]\d{0,999})$/.test(digits)) throw new BcsError('a field element is not a decimal number');
  return BigInt(digits) % order;
}

export function readZkLoginInputs(reader: BcsReader): ZkLoginInputs {
  const coordinates = (): bigint[] => reader.vector(() => readElement(reader, BN254_FIELD_ORDER));
  return {
    proofPoints: { a: coordinates(), b: reader.vector(coordinates), c: coordinates() },
    issBase64Details: { value: reader.string(), indexMod4: reader.u8() },
    headerBase64: reader.string(),
    addressSeed: readElement(reader, BN254_SCALAR_ORDER),
  };
}

export function writeZkLoginInputs(writer: BcsWriter, inputs: ZkLoginInputs): void {
  const { proofPoints, issBase64Details } = inputs;
  const coordinates = (_: BcsWriter, parts: readonly bigint[]): unknown =>
    writer.vector(parts, (_, part) => writer.string(String(part)));
  coordinates(writer, proofPoints.a);
  writer.vector(proofPoints.b, coordinates);
  coordinates(writer, proofPoints.c);
  writer.string(issBase64Details.value).u8(issBase64Details.indexMod4);
  writer.string(inputs.headerBase64).string(String(inputs.addressSeed));
}

function parseObject(bytes: Buffer, what: string): Record<string, unknown> {
  try {
    if (isUtf8(bytes)) return { ...JSON.parse(bytes.toString()) };
  } catch {
    // Reported below.
  }
  throw new BcsError(`${what} is not JSON`);
}

/** The claim starts and ends anywhere in a group of four characters, which share bits with its neighbours. */
function issuerOf({ value, indexMod4 }: TokenParts['issBase64Details']): string {
  if (!BASE64URL.test(value) || value.length < 2 || indexMod4 > 2 || (indexMod4 + value.length) % 4 === 1) {
    throw new BcsError('the issuer claim is not base64url at its stated place');
  }
  const claim = Buffer.from('A'.repeat(indexMod4) + value, 'base64url').subarray(indexMod4);
  const isWhole = /[,}]$/.test(claim.toString());
  const members = Buffer.concat([Buffer.from('{'), claim.subarray(0, -1), Buffer.from('}')]);
  const { iss } = parseObject(members, 'the issuer claim');
  if (!isWhole || typeof iss !== 'string') throw new BcsError('the issuer claim is not a whole "iss" member');
  return iss;
}

function keyIdOf(headerBase64: string): string {
  const header = Buffer.from(headerBase64, 'base64url');
  if (header.toString('base64url') !== headerBase64) throw new BcsError('the header is not base64url');
  const { alg, kid } = parseObject(header, 'the header');
  if (alg !== RS256.alg || typeof kid !== 'string') throw new BcsError('the header needs a kid and RS256');
  return kid;
}

/** Throws `BcsError`. */
export function claimsOf(inputs: TokenParts & Pick<ZkLoginInputs, 'addressSeed'>): ZkLoginClaims {
  const kid = keyIdOf(inputs.headerBase64);
  return { iss: issuerOf(inputs.issBase64Details), kid, addressSeed: inputs.addressSeed };
}
