import { BcsError, type BcsReader, decodeBcs } from '../../types/bcs-reader.js';
import { bytesEqual, parseBase64 } from '../../types/bytes.js';
import { reject, TransactionRejected } from '../../types/rejection.js';
import { decodeRoaring } from '../../types/roaring.js';
import type { KeyScheme } from './keys.js';
import { claimsOf, readZkLoginInputs, type ZkLoginClaims, type ZkLoginInputs } from './zklogin/inputs.js';

export interface SimpleSignature {
  readonly scheme: KeyScheme;
  readonly signature: Uint8Array;
  readonly publicKey: Uint8Array;
}

export interface PasskeySignature {
  readonly scheme: 'Passkey';
  readonly authenticatorData: Uint8Array;
  readonly clientDataJson: string;
  /** From the client data: the digest that the user agreed to. */
  readonly challenge: Uint8Array;
  readonly signature: Uint8Array;
  readonly publicKey: Uint8Array;
}

type MemberScheme = KeyScheme | 'ZkLogin' | 'Passkey';

export interface MemberKey {
  readonly scheme: MemberScheme;
  readonly publicKey: Uint8Array;
  readonly weight: number;
}

export interface MultisigSignature {
  readonly scheme: 'Multisig';
  /** In the order of the bitmap. That of a passkey or of zkLogin is a whole signature, flag included. */
  readonly signatures: readonly { readonly scheme: MemberScheme; readonly bytes: Uint8Array }[];
  /** Bit `i` is set when member `i` signed. */
  readonly bitmap: number;
  /** The bitmap as it was sent, when the signature is in the legacy format. */
  readonly legacyBitmap: Uint8Array | undefined;
  readonly members: readonly MemberKey[];
  readonly threshold: number;
}

export interface ZkLoginSignature extends ZkLoginClaims {
  readonly scheme: 'ZkLogin';
  readonly inputs: ZkLoginInputs;
  readonly maxEpoch: bigint;
  /** By the short-lived key that the proof ties to the login. */
  readonly ephemeral: SimpleSignature;
}

export type UserSignature = SimpleSignature | PasskeySignature | MultisigSignature | ZkLoginSignature;

export const SCHEME_FLAGS = { Ed25519: 0, Secp256k1: 1, Secp256r1: 2, Multisig: 3, ZkLogin: 5, Passkey: 6 };

export const MEMBER_SCHEMES = ['Ed25519', 'Secp256k1', 'Secp256r1', 'ZkLogin', 'Passkey'] as const;
export const KEY_LENGTHS = { Ed25519: 32, Secp256k1: 33, Secp256r1: 33, Passkey: 33 };
export const SIGNATURE_LENGTH = 64;
const CHALLENGE_LENGTH = 32;
export const MAX_MEMBERS = 10;

// The messages of Sui's cryptography library.
export const GENERAL_ERROR = 'General cryptographic error: ';
export const INVALID_VALUE = 'Invalid value was given to the function';
export const INVALID_SIGNATURE = 'Invalid signature was given to the function';

function malformed(error: string, cause: string): never {
  reject({ kind: 'MalformedSignature', error: `${error}: ${cause}` });
}

function memberSchemeOf(flag: number | undefined): MemberScheme | undefined {
  return MEMBER_SCHEMES.find((scheme) => SCHEME_FLAGS[scheme] === flag);
}

function parseSimple(scheme: KeyScheme, bytes: Uint8Array): SimpleSignature {
  const length = 1 + SIGNATURE_LENGTH + KEY_LENGTHS[scheme];
  if (bytes.length !== length) {
    malformed(INVALID_SIGNATURE, `a serialized ${scheme} signature has ${length} bytes, not ${bytes.length}`);
  }
  return {
    scheme,
    signature: bytes.subarray(1, 1 + SIGNATURE_LENGTH),
    publicKey: bytes.subarray(1 + SIGNATURE_LENGTH),
  };
}

function challengeOf(clientDataJson: string): Uint8Array {
  let clientData: { type?: unknown; challenge?: unknown; origin?: unknown } | null;
  try {
    clientData = JSON.parse(clientDataJson);
  } catch {
    throw new BcsError('the client data is not JSON');
  }
  if (clientData?.type !== 'webauthn.get' || typeof clientData.origin !== 'string') {
    throw new BcsError('the client data needs the type webauthn.get and an origin');
  }
  const challenge = Buffer.from(String(clientData.challenge), 'base64url');
  if (challenge.length !== CHALLENGE_LENGTH || challenge.toString('base64url') !== clientData.challenge) {
    throw new BcsError('the challenge is not 32 bytes in unpadded base64url');
  }
  return challenge;
}

function readPasskey(reader: BcsReader): PasskeySignature {
  const authenticatorData = reader.bytes();
  const clientDataJson = reader.string();
  const inner = reader.bytes();
  if (inner[0] !== SCHEME_FLAGS.Secp256r1) throw new BcsError('a passkey signs with Secp256r1');
  const { signature, publicKey } = parseSimple('Secp256r1', inner);
  const challenge = challengeOf(clientDataJson);
  return { scheme: 'Passkey', authenticatorData, clientDataJson, challenge, signature, publicKey };
}

function readZkLogin(reader: BcsReader): ZkLoginSignature {
  const inputs = readZkLoginInputs(reader);
  const maxEpoch = reader.u64();
  const inner = reader.bytes();
  const scheme = memberSchemeOf(inner[0]);
  if (!scheme || scheme === 'ZkLogin' || scheme === 'Passkey')
    throw new BcsError('the ephemeral signature is not that of a plain key');
  return { scheme: 'ZkLogin', inputs, maxEpoch, ephemeral: parseSimple(scheme, inner), ...claimsOf(inputs) };
}

function readMemberSignature(reader: BcsReader): MultisigSignature['signatures'][number] {
  const scheme = reader.variantOf(MEMBER_SCHEMES);
  const isWhole = scheme === 'ZkLogin' || scheme === 'Passkey';
  return { scheme, bytes: isWhole ? reader.bytes() : reader.fixedBytes(SIGNATURE_LENGTH) };
}

function readMember(reader: BcsReader): MemberKey {
  const scheme = reader.variantOf(MEMBER_SCHEMES);
  const publicKey = scheme === 'ZkLogin' ? reader.bytes() : reader.fixedBytes(KEY_LENGTHS[scheme]);
  return { scheme, publicKey, weight: reader.u8() };
}

/** The legacy format writes a key as the base64 of its flag and its bytes. */
function readLegacyMember(reader: BcsReader): MemberKey {
  const flagged = parseBase64(reader.string());
  const scheme = memberSchemeOf(flagged?.[0]);
  if (!flagged || !scheme || scheme === 'ZkLogin' || flagged.length !== 1 + KEY_LENGTHS[scheme]) {
    throw new BcsError('a public key is invalid');
  }
  return { scheme, publicKey: flagged.subarray(1), weight: reader.u8() };
}

function bitsOfRoaringBitmap(bytes: Uint8Array): number {
  const indexes = decodeRoaring(bytes);
  if (!indexes) throw new BcsError('the bitmap is invalid');
  let bits = 0;
  for (const index of indexes) {
    if (index >= MAX_MEMBERS || bits >> index !== 0) throw new BcsError('the bitmap is invalid');
    bits |= 1 << index;
  }
  return bits;
}

function readMultisig(reader: BcsReader, legacy: boolean): MultisigSignature {
  const signatures = reader.vector(readMemberSignature);
  const legacyBitmap = legacy ? reader.bytes() : undefined;
  const bitmap = legacyBitmap ? bitsOfRoaringBitmap(legacyBitmap) : reader.u16();
  const members = reader.vector(legacy ? readLegacyMember : readMember);
  return { scheme: 'Multisig', signatures, bitmap, legacyBitmap, members, threshold: reader.u16() };
}

function findMultisigFault({
  signatures,
  bitmap,
  members,
  threshold,
}: MultisigSignature): string | undefined {
  const isRepeated = (member: MemberKey, index: number): boolean =>
    members
      .slice(0, index)
      .some((other) => other.scheme === member.scheme && bytesEqual(other.publicKey, member.publicKey));
  if (members.length === 0 || members.length > MAX_MEMBERS) return `needs 1 to ${MAX_MEMBERS} members`;
  if (signatures.length === 0 || signatures.length > members.length)
    return 'has a wrong number of signatures';
  if (bitmap >> MAX_MEMBERS !== 0) return 'has an invalid bitmap';
  if (threshold === 0 || members.some(({ weight }) => weight === 0)) return 'has a weight or threshold of 0';
  if (members.reduce((sum, { weight }) => sum + weight, 0) < threshold) return 'cannot reach its threshold';
  return members.some(isRepeated) ? 'lists a key twice' : undefined;
}

function tryDecode<Value>(bytes: Uint8Array, read: (reader: BcsReader) => Value): Value | BcsError {
  try {
    return decodeBcs(bytes.subarray(1), read);
  } catch (error) {
    if (error instanceof BcsError) return error;
    throw error;
  }
}

function parseMultisig(bytes: Uint8Array): MultisigSignature {
  const current = tryDecode(bytes, (reader) => readMultisig(reader, false));
  const multisig =
    current instanceof BcsError ? tryDecode(bytes, (reader) => readMultisig(reader, true)) : current;
  if (multisig instanceof BcsError) malformed(INVALID_VALUE, 'the multisig signature cannot be decoded');
  const fault = findMultisigFault(multisig);
  return fault ? malformed(INVALID_VALUE, `the multisig ${fault}`) : multisig;
}

/** Throws `TransactionRejected` for bytes that are no signature. Verifies nothing. */
export function parseSignature(bytes: Uint8Array): UserSignature {
  if (bytes[0] === SCHEME_FLAGS.Multisig) return parseMultisig(bytes);
  const scheme = memberSchemeOf(bytes[0]);
  if (!scheme) {
    malformed(
      INVALID_VALUE,
      bytes.length === 0 ? 'the signature is empty' : `no scheme has the flag ${bytes[0]}`,
    );
  }
  if (scheme !== 'Passkey' && scheme !== 'ZkLogin') return parseSimple(scheme, bytes);
  const parsed = tryDecode<UserSignature>(bytes, scheme === 'Passkey' ? readPasskey : readZkLogin);
  return parsed instanceof BcsError ? malformed(INVALID_SIGNATURE, parsed.message) : parsed;
}

/** For what nothing may have checked, such as a multisig's signatures that its bitmap does not use. */
export function tryParseSignature(bytes: Uint8Array): UserSignature | undefined {
  try {
    return parseSignature(bytes);
  } catch (error) {
    if (error instanceof TransactionRejected) return undefined;
    throw error;
  }
}
