import { createHash } from 'node:crypto';
import {
  ADDRESS_ALIAS_STATE_ID,
  ADDRESS_LENGTH,
  type Address,
  addressFromBytes,
  addressToBytes,
} from '../../types/address.js';
import { BcsReader } from '../../types/bcs-reader.js';
import { encodeBcs } from '../../types/bcs-writer.js';
import { bytesEqual, toBase64 } from '../../types/bytes.js';
import { blake2b256 } from '../../types/digest.js';
import type { EpochContext } from '../../types/epoch.js';
import { frameworkType } from '../../types/framework-types.js';
import { derivedObjectId } from '../../types/object-id.js';
import { reject } from '../../types/rejection.js';
import type { StateReader } from '../../types/state.js';
import type { Transaction } from '../../types/transaction.js';
import { TRANSACTION_INTENT } from '../../types/transaction-bcs.js';
import { isValidSignature } from './keys.js';
import {
  INVALID_SIGNATURE,
  type MemberKey,
  type MultisigSignature,
  type PasskeySignature,
  parseSignature,
  SCHEME_FLAGS,
  type UserSignature,
} from './parse.js';

const PERSONAL_MESSAGE_INTENT = Uint8Array.of(3, 0, 0);
const ALIAS_KEY = frameworkType('address_alias', 'AliasKey');

function invalid(error: string): never {
  reject({ kind: 'InvalidSignature', error });
}

function refuseZkLogin(): never {
  reject({
    kind: 'Unsupported',
    error: 'zkLogin signatures cannot be verified by this node; impersonate the address instead',
  });
}

function flagged({ scheme, publicKey }: Omit<MemberKey, 'weight'>): Uint8Array {
  return Buffer.concat([Uint8Array.of(SCHEME_FLAGS[scheme]), publicKey]);
}

/** The address that the signature speaks for, if it is valid. */
export function signerOf(signature: UserSignature): Address {
  if (signature.scheme === 'ZkLogin') refuseZkLogin();
  if (signature.scheme !== 'Multisig') return addressFromBytes(blake2b256(flagged(signature)));
  const committee = encodeBcs((writer) => {
    writer.u8(SCHEME_FLAGS.Multisig).u16(signature.threshold);
    for (const member of signature.members) writer.fixedBytes(flagged(member)).u8(member.weight);
  });
  return addressFromBytes(blake2b256(committee));
}

function findPasskeyFault(passkey: PasskeySignature, digest: Uint8Array): string | undefined {
  if (!bytesEqual(passkey.challenge, digest)) return 'Invalid challenge';
  const clientDataHash = createHash('sha256').update(passkey.clientDataJson).digest();
  const message = Buffer.concat([passkey.authenticatorData, clientDataHash]);
  return isValidSignature('Secp256r1', passkey.publicKey, message, passkey.signature)
    ? undefined
    : 'Fails to verify';
}

/** In Sui's words, which quote the faults that come from its cryptography library. */
function findMemberFault(
  member: MemberKey,
  { scheme, bytes }: MultisigSignature['signatures'][number],
  digest: Uint8Array,
): string | undefined {
  if (scheme !== member.scheme) return 'signature/pubkey type mismatch';
  if (scheme === 'ZkLogin') refuseZkLogin();
  if (scheme !== 'Passkey') {
    return isValidSignature(scheme, member.publicKey, digest, bytes) ? undefined : `"${INVALID_SIGNATURE}"`;
  }
  const passkey = parseSignature(bytes);
  if (passkey.scheme !== 'Passkey') invalid('Invalid passkey authenticator bytes');
  const isMember = bytesEqual(passkey.publicKey, member.publicKey);
  const fault = isMember ? findPasskeyFault(passkey, digest) : 'Invalid author';
  return fault && `"General cryptographic error: Signature is not valid: ${fault}"`;
}

function verifyMultisig(
  { signatures, bitmap, members, threshold }: MultisigSignature,
  digest: Uint8Array,
): void {
  let weight = 0;
  let unused = bitmap;
  // As on Sui, a signature with no bit left for it is ignored, and so is a bit with no signature.
  for (const signature of signatures) {
    if (unused === 0) break;
    const lowestBit = unused & -unused;
    unused ^= lowestBit;
    const member = members[Math.log2(lowestBit)] ?? invalid('Invalid public keys index');
    const fault = findMemberFault(member, signature, digest);
    if (fault) {
      const key = flagged(member);
      const address = addressFromBytes(blake2b256(key));
      invalid(`Invalid sig for pk=${toBase64(key)} address=${address} error=${fault}`);
    }
    weight += member.weight;
  }
  if (weight < threshold) invalid(`Insufficient weight=${weight} threshold=${threshold}`);
}

function verifyDigest(signature: UserSignature, digest: Uint8Array): void {
  if (signature.scheme === 'ZkLogin') refuseZkLogin();
  if (signature.scheme === 'Multisig') verifyMultisig(signature, digest);
  else if (signature.scheme === 'Passkey') {
    const fault = findPasskeyFault(signature, digest);
    if (fault) invalid(fault);
  } else if (!isValidSignature(signature.scheme, signature.publicKey, digest, signature.signature)) {
    invalid(`Fail to verify user sig ${INVALID_SIGNATURE}`);
  }
}

/** What a wallet signs when it is asked to sign `message`. */
export function personalMessage(message: Uint8Array): Uint8Array {
  return encodeBcs((writer) => writer.fixedBytes(PERSONAL_MESSAGE_INTENT).bytes(message));
}

/** Gives the address that signed `intentMessage`, an intent and a value's BCS. Throws `TransactionRejected`. */
export function verifyIntentSignature(signature: Uint8Array, intentMessage: Uint8Array): Address {
  const parsed = parseSignature(signature);
  verifyDigest(parsed, blake2b256(intentMessage));
  return signerOf(parsed);
}

/** Once an address has a set of aliases, only those sign for it, and it need not be among them. */
function signersFor(state: StateReader, address: Address): readonly Address[] {
  const aliases = state.getObject(
    derivedObjectId(ADDRESS_ALIAS_STATE_ID, ALIAS_KEY, addressToBytes(address)),
  );
  if (aliases?.kind !== 'move') return [address];
  return new BcsReader(aliases.contents.subarray(ADDRESS_LENGTH)).vector((reader) => reader.address());
}

/**
 * Requires one valid signature for the sender and, if that is someone else, one for the gas owner, in
 * any order. Those for whom `isExempt` holds may leave theirs out. Throws `TransactionRejected`.
 */
export function verifySignatures(
  { data, bytes, signatures }: Transaction,
  state: StateReader,
  _epoch: EpochContext,
  isExempt?: (address: Address) => boolean,
): void {
  const parsed = signatures.map(parseSignature);
  const parties = data.gas.owner === data.sender ? [data.sender] : [data.sender, data.gas.owner];
  const required = parties.filter((party) => !isExempt?.(party));
  if (parsed.length < required.length || parsed.length > parties.length) {
    reject({ kind: 'SignerSignatureNumberMismatch', expected: parties.length, actual: parsed.length });
  }
  const present = parsed.map(signerOf);
  const unsigned = parties.filter((party) => !signersFor(state, party).some((key) => present.includes(key)));
  // An exempt party may send no signature, but not a stranger's in its place.
  const hasStranger = unsigned.length > parties.length - parsed.length;
  const absent =
    unsigned.find((party) => required.includes(party)) ?? (hasStranger ? unsigned[0] : undefined);
  if (absent) {
    const expected = signersFor(state, absent).join(' or ');
    reject({ kind: 'SignerSignatureAbsent', expected, actual: [...new Set(present)].sort() });
  }
  const digest = blake2b256(TRANSACTION_INTENT, bytes);
  for (const signature of parsed) verifyDigest(signature, digest);
}
