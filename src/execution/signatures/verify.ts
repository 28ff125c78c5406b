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
import { frameworkType } from '../../types/framework-types.js';
import type { Jwk, JwkId } from '../../types/jwk.js';
import { derivedObjectId } from '../../types/object-id.js';
import { reject } from '../../types/rejection.js';
import { remembering } from '../../types/remembering.js';
import type { StateReader } from '../../types/state.js';
import type { Transaction } from '../../types/transaction.js';
import { decodeTransactionData, TRANSACTION_INTENT } from '../../types/transaction-bcs.js';
import { zkLoginAddress } from '../../types/zklogin-address.js';
import { isValidSignature } from './keys.js';
import {
  GENERAL_ERROR,
  INVALID_SIGNATURE,
  type MemberKey,
  type MultisigSignature,
  type PasskeySignature,
  parseSignature,
  SCHEME_FLAGS,
  type SimpleSignature,
  tryParseSignature,
  type UserSignature,
  type ZkLoginSignature,
} from './parse.js';
import { findProofFault } from './zklogin/check-proof.js';

/** What a zkLogin signature is checked against. */
export interface LoginContext {
  /** Without one, a signature does not expire. */
  readonly epoch: number | undefined;
  /** Whether proofs under the verifying key of Sui's development networks are refused. */
  readonly mainnetOnly: boolean;
  findKey(id: JwkId): Jwk | undefined;
}

const NOT_VALID = 'Signature is not valid: ';
const MAX_LOGIN_EPOCHS = 30n;
const PERSONAL_MESSAGE_INTENT = Uint8Array.of(3, 0, 0);
const ALIAS_KEY = frameworkType('address_alias', 'AliasKey');

function invalid(error: string): never {
  reject({ kind: 'InvalidSignature', error });
}

export function flagged({ scheme, publicKey }: Omit<MemberKey, 'weight'>): Uint8Array {
  return Buffer.concat([Uint8Array.of(SCHEME_FLAGS[scheme]), publicKey]);
}

function addressOfKey(key: Omit<MemberKey, 'weight'>): Address {
  return addressFromBytes(blake2b256(flagged(key)));
}

/** The addresses that the signature speaks for, if it is valid. Only zkLogin can have two. */
export function signersOf(signature: UserSignature): Address[] {
  if (signature.scheme === 'ZkLogin')
    return [...new Set([zkLoginAddress(signature, 'padded'), zkLoginAddress(signature, 'unpadded')])];
  if (signature.scheme !== 'Multisig') return [addressOfKey(signature)];
  const committee = encodeBcs((writer) => {
    writer.u8(SCHEME_FLAGS.Multisig).u16(signature.threshold);
    for (const member of signature.members) writer.fixedBytes(flagged(member)).u8(member.weight);
  });
  return [addressFromBytes(blake2b256(committee))];
}

/** Of a zkLogin signature's two addresses, the padded one. */
export function signerOf(signature: UserSignature): Address {
  return signersOf(signature)[0] as Address;
}

function findPasskeyFault(passkey: PasskeySignature, digest: Uint8Array): string | undefined {
  if (!bytesEqual(passkey.challenge, digest)) return 'Invalid challenge';
  const clientDataHash = createHash('sha256').update(passkey.clientDataJson).digest();
  const message = Buffer.concat([passkey.authenticatorData, clientDataHash]);
  return isValidSignature('Secp256r1', passkey.publicKey, message, passkey.signature)
    ? undefined
    : 'Fails to verify';
}

function findSimpleFault(
  { scheme, publicKey, signature }: SimpleSignature,
  digest: Uint8Array,
): string | undefined {
  return isValidSignature(scheme, publicKey, digest, signature)
    ? undefined
    : `Fail to verify user sig ${INVALID_SIGNATURE}`;
}

function findZkLoginFault(
  signature: ZkLoginSignature,
  digest: Uint8Array,
  login: LoginContext,
): string | undefined {
  const { iss, kid, inputs, maxEpoch, ephemeral } = signature;
  const ephemeralFault = findSimpleFault(ephemeral, digest);
  if (ephemeralFault) return ephemeralFault;
  const key = login.findKey(signature);
  const { proofPoints, ...claimed } = inputs;
  const statement = { ...claimed, maxEpoch, ephemeralKey: flagged(ephemeral) };
  const fault = key
    ? findProofFault(statement, proofPoints, key, login.mainnetOnly)
    : `${GENERAL_ERROR}JWK not found (${iss} - ${kid})`;
  // Sui wraps this error twice.
  return fault && `${NOT_VALID}${fault}`;
}

/** Covers every zkLogin signature in a multisig, also one that the bitmap leaves out. */
function requireUnexpired(signature: UserSignature, epoch: number | undefined): void {
  if (epoch === undefined) return;
  if (signature.scheme === 'Multisig') {
    for (const { scheme, bytes } of signature.signatures) {
      if (scheme === 'ZkLogin') requireUnexpired(parseMember(scheme, bytes), epoch);
    }
  }
  if (signature.scheme !== 'ZkLogin') return;
  const { maxEpoch } = signature;
  const latest = BigInt(epoch) + MAX_LOGIN_EPOCHS;
  if (maxEpoch > latest)
    invalid(`ZKLogin max epoch too large ${maxEpoch}, current epoch ${epoch}, max accepted: ${latest}`);
  if (maxEpoch < epoch) invalid(`ZKLogin expired at epoch ${maxEpoch}, current epoch ${epoch}`);
}

function parseMember(scheme: 'ZkLogin' | 'Passkey', bytes: Uint8Array): ZkLoginSignature | PasskeySignature {
  const parsed = tryParseSignature(bytes);
  return parsed?.scheme === scheme ? parsed : invalid(`Invalid ${scheme.toLowerCase()} authenticator bytes`);
}

/** In Sui's words, which quote the faults that come from its cryptography library. */
function findMemberFault(
  member: MemberKey,
  { scheme, bytes }: MultisigSignature['signatures'][number],
  digest: Uint8Array,
  login: LoginContext,
): string | undefined {
  if (scheme !== member.scheme) return 'signature/pubkey type mismatch';
  if (scheme !== 'Passkey' && scheme !== 'ZkLogin') {
    return isValidSignature(scheme, member.publicKey, digest, bytes) ? undefined : `"${INVALID_SIGNATURE}"`;
  }
  const whole = parseMember(scheme, bytes);
  const isMember = signersOf(whole).includes(addressOfKey(member));
  const quoted = (fault: string): string => JSON.stringify(GENERAL_ERROR + fault);
  if (!isMember) return quoted(scheme === 'ZkLogin' ? 'Invalid address' : `${NOT_VALID}Invalid author`);
  const fault =
    whole.scheme === 'ZkLogin' ? findZkLoginFault(whole, digest, login) : findPasskeyFault(whole, digest);
  return fault && quoted(NOT_VALID + fault);
}

function verifyMultisig(
  { signatures, bitmap, members, threshold }: MultisigSignature,
  digest: Uint8Array,
  login: LoginContext,
): void {
  let weight = 0;
  let unused = bitmap;
  // As on Sui, a signature with no bit left for it is ignored, and so is a bit with no signature.
  for (const signature of signatures) {
    if (unused === 0) break;
    const lowestBit = unused & -unused;
    unused ^= lowestBit;
    const member = members[Math.log2(lowestBit)] ?? invalid('Invalid public keys index');
    const fault = findMemberFault(member, signature, digest, login);
    if (fault) {
      invalid(
        `Invalid sig for pk=${toBase64(flagged(member))} address=${addressOfKey(member)} error=${fault}`,
      );
    }
    weight += member.weight;
  }
  if (weight < threshold) invalid(`Insufficient weight=${weight} threshold=${threshold}`);
}

function verifyDigest(signature: UserSignature, digest: Uint8Array, login: LoginContext): void {
  let fault: string | undefined;
  if (signature.scheme === 'Multisig') verifyMultisig(signature, digest, login);
  else if (signature.scheme === 'ZkLogin') fault = findZkLoginFault(signature, digest, login);
  else if (signature.scheme === 'Passkey') fault = findPasskeyFault(signature, digest);
  else fault = findSimpleFault(signature, digest);
  if (fault) invalid(fault);
}

/** What a wallet signs when it is asked to sign `message`. */
export function personalMessage(message: Uint8Array): Uint8Array {
  return encodeBcs((writer) => writer.fixedBytes(PERSONAL_MESSAGE_INTENT).bytes(message));
}

/** What is signed of a transaction. Throws `BcsError` if the bytes are none. */
export function transactionMessage(bytes: Uint8Array): Uint8Array {
  decodeTransactionData(bytes);
  return Buffer.concat([TRANSACTION_INTENT, bytes]);
}

/** Checks that `author` signed `intentMessage`, an intent and a value's BCS. Throws `TransactionRejected`. */
export function verifyIntentSignature(
  signature: UserSignature,
  intentMessage: Uint8Array,
  author: Address,
  login: LoginContext,
): void {
  requireUnexpired(signature, login.epoch);
  if (!signersOf(signature).includes(author)) {
    if (signature.scheme === 'ZkLogin') reject({ kind: 'InvalidAddress' });
    if (signature.scheme === 'Multisig') invalid('Invalid address derived from pks');
    if (signature.scheme === 'Passkey') invalid('Invalid author');
    reject({
      kind: 'IncorrectSigner',
      error: `Incorrect signer, expected ${author}, got ${signerOf(signature)}`,
    });
  }
  verifyDigest(signature, blake2b256(intentMessage), login);
}

export const aliasesId: (address: Address) => Address = remembering((address) =>
  derivedObjectId(ADDRESS_ALIAS_STATE_ID, ALIAS_KEY, addressToBytes(address)),
);

/** Once an address has a set of aliases, only those sign for it, and it need not be among them. */
function signersFor(state: StateReader, address: Address): readonly Address[] {
  const aliases = state.getObject(aliasesId(address));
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
  login: LoginContext,
  isExempt?: (address: Address) => boolean,
): void {
  const parsed = signatures.map(parseSignature);
  const parties = data.gas.owner === data.sender ? [data.sender] : [data.sender, data.gas.owner];
  const required = parties.filter((party) => !isExempt?.(party));
  if (parsed.length < required.length || parsed.length > parties.length) {
    reject({ kind: 'SignerSignatureNumberMismatch', expected: parties.length, actual: parsed.length });
  }
  const present = parsed.flatMap(signersOf);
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
  for (const signature of parsed) {
    requireUnexpired(signature, login.epoch);
    verifyDigest(signature, digest, login);
  }
}
