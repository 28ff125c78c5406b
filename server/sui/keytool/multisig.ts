import {
  type MemberKey,
  type MultisigSignature,
  parseSignature,
  signerOf,
  type UserSignature,
  verifyIntentSignature,
} from '../../../src/execution/signatures/index.js';
import {
  KEY_LENGTHS,
  MAX_MEMBERS,
  MEMBER_SCHEMES,
  SCHEME_FLAGS,
} from '../../../src/execution/signatures/parse.js';
import { flagged } from '../../../src/execution/signatures/verify.js';
import { type Address, addressFromBytes } from '../../../src/types/address.js';
import { type BcsWriter, encodeBcs } from '../../../src/types/bcs-writer.js';
import { bytesEqual, parseBase64, toBase64 } from '../../../src/types/bytes.js';
import { blake2b256 } from '../../../src/types/digest.js';
import { TransactionRejected } from '../../../src/types/rejection.js';
import { encodeRoaring } from '../../../src/types/roaring.js';
import { TRANSACTION_INTENT } from '../../../src/types/transaction-bcs.js';
import { zkLoginIdentifier } from '../../../src/types/zklogin-address.js';
import { list, optional, required, type ValueReader, type Values } from '../command-line/arguments.js';
import { command } from '../command-line/command.js';
import { text, u8, u16 } from '../command-line/values.js';
import { SuiError } from '../errors.js';
import { type KeytoolOptions, show } from './options.js';
import { transactionBytes } from './sign.js';

type PublicKey = Omit<MemberKey, 'weight'>;
type GivenSignature = { readonly bytes: Uint8Array; readonly parsed: UserSignature };

const isSameKey = (left: PublicKey, right: PublicKey): boolean => bytesEqual(flagged(left), flagged(right));
const hasAnyLength = (scheme: PublicKey['scheme']): scheme is 'ZkLogin' => scheme === 'ZkLogin';

const publicKey: ValueReader<PublicKey> = (word) => {
  const bytes = parseBase64(word);
  const scheme = MEMBER_SCHEMES.find((candidate) => SCHEME_FLAGS[candidate] === bytes?.[0]);
  if (!bytes || !scheme || (!hasAnyLength(scheme) && bytes.length !== 1 + KEY_LENGTHS[scheme]))
    throw new Error('a public key is the Base64 of its flag and its bytes');
  return { scheme, publicKey: bytes.subarray(1) };
};

const signature: ValueReader<GivenSignature> = (word) => {
  const bytes = parseBase64(word);
  if (!bytes) throw new Error('it is not Base64');
  return { bytes, parsed: parseSignature(bytes) };
};

const COMMITTEE_ARGUMENTS = {
  threshold: required(u16),
  pks: list(publicKey, { many: 'one or more', help: 'The public keys, as `keytool list` shows them' }),
  weights: list(u8, { many: 'one or more' }),
};
const COMBINE_ARGUMENTS = { sigs: list(signature, { many: 'one or more' }), ...COMMITTEE_ARGUMENTS };

function invalid(reason: string): SuiError {
  return new SuiError(`Signature is not valid: ${reason}`);
}

/** A multisig that nobody has signed yet. */
function committeeOf({ pks, weights, threshold }: Values<typeof COMMITTEE_ARGUMENTS>): MultisigSignature {
  const isValid =
    pks.length === weights.length &&
    pks.length <= MAX_MEMBERS &&
    threshold > 0 &&
    !weights.includes(0) &&
    weights.reduce((sum, weight) => sum + weight, 0) >= threshold &&
    pks.every((key, index) => pks.findIndex((other) => isSameKey(key, other)) === index);
  if (!isValid) throw invalid('Invalid multisig public key construction');
  const members = pks.map((key, index) => ({ ...key, weight: weights[index] as number }));
  return { scheme: 'Multisig', members, threshold, signatures: [], bitmap: 0, legacyBitmap: undefined };
}

/** As in Sui, the signatures stay in the order given, and verify only if that is the order of the keys. */
function signed(values: Values<typeof COMBINE_ARGUMENTS>): MultisigSignature {
  const committee = committeeOf(values);
  if (values.sigs.length === 0 || values.sigs.length > values.pks.length)
    throw invalid('Invalid number of signatures');
  let bitmap = 0;
  const signatures = values.sigs.map(({ bytes, parsed }) => {
    if (parsed.scheme === 'Multisig') throw invalid('a multisig cannot be part of another');
    const key =
      parsed.scheme === 'ZkLogin'
        ? { scheme: parsed.scheme, publicKey: zkLoginIdentifier(parsed, 'padded') }
        : parsed;
    const index = committee.members.findIndex((member) => isSameKey(member, key));
    if (index < 0) throw invalid(`pk does not exist: ${toBase64(flagged(key))}`);
    if (bitmap & (1 << index)) throw invalid('Duplicate public key');
    bitmap |= 1 << index;
    return {
      scheme: parsed.scheme,
      bytes: isWhole(parsed.scheme) || !('signature' in parsed) ? bytes : parsed.signature,
    };
  });
  return { ...committee, signatures, bitmap };
}

/** Whether a member's part is its whole signature, and not 64 bytes of it. */
function isWhole(scheme: PublicKey['scheme']): boolean {
  return scheme === 'ZkLogin' || scheme === 'Passkey';
}

function signerIndexes({ members, bitmap }: MultisigSignature): number[] {
  return [...members.keys()].filter((index) => bitmap & (1 << index));
}

function writeVariant(
  writer: BcsWriter,
  scheme: PublicKey['scheme'],
  bytes: Uint8Array,
  hasLength: boolean,
): BcsWriter {
  writer.uleb(MEMBER_SCHEMES.indexOf(scheme));
  return hasLength ? writer.bytes(bytes) : writer.fixedBytes(bytes);
}

function serialize(multisig: MultisigSignature, format: 'current' | 'legacy'): string {
  const bytes = encodeBcs((writer) => {
    writer.u8(SCHEME_FLAGS.Multisig);
    writer.vector(multisig.signatures, (_, part) =>
      writeVariant(writer, part.scheme, part.bytes, isWhole(part.scheme)),
    );
    if (format === 'legacy') writer.bytes(encodeRoaring(signerIndexes(multisig)));
    else writer.u16(multisig.bitmap);
    writer.vector(multisig.members, (_, member) => {
      if (format === 'legacy') writer.string(toBase64(flagged(member)));
      else writeVariant(writer, member.scheme, member.publicKey, hasAnyLength(member.scheme));
      writer.u8(member.weight);
    });
    writer.u16(multisig.threshold);
  });
  return toBase64(bytes);
}

function describeMember(member: MemberKey): { address: Address; publicBase64Key: string; weight: number } {
  const key = flagged(member);
  return {
    address: addressFromBytes(blake2b256(key)),
    publicBase64Key: toBase64(key),
    weight: member.weight,
  };
}

export const multisigAddress = command({
  about: 'Print the address of several keys, their weights and a threshold',
  arguments: COMMITTEE_ARGUMENTS,
  run(values, options: KeytoolOptions) {
    const committee = committeeOf(values);
    show(options, { multisigAddress: signerOf(committee), multisig: committee.members.map(describeMember) });
  },
});

export const combine = command({
  about: "Join the members' signatures into one",
  arguments: COMBINE_ARGUMENTS,
  run(values, options: KeytoolOptions) {
    const multisig = signed(values);
    const base64 = serialize(multisig, 'current');
    show(options, {
      multisigAddress: signerOf(multisig),
      multisigParsed: base64,
      multisigSerialized: base64,
    });
  },
});

export const combineLegacy = command({
  about: 'The same, in the older format',
  arguments: COMBINE_ARGUMENTS,
  run(values, options: KeytoolOptions) {
    const multisig = signed(values);
    const base64 = serialize(multisig, 'legacy');
    show(options, {
      multisigAddress: signerOf(multisig),
      multisigLegacyParsed: base64,
      multisigLegacySerialized: base64,
    });
  },
});

/** The command asks no node, so it knows no issuer's key. */
const NO_LOGINS = { epoch: undefined, mainnetOnly: true, findKey: () => undefined };

function verdictOn(multisig: MultisigSignature, transaction: Uint8Array): string {
  try {
    verifyIntentSignature(
      multisig,
      Buffer.concat([TRANSACTION_INTENT, transaction]),
      signerOf(multisig),
      NO_LOGINS,
    );
    return 'OK';
  } catch (error) {
    if (!(error instanceof TransactionRejected)) throw error;
    return error.message;
  }
}

export const decodeMultisig = command({
  about: 'Print the parts of a multisig, and verify it if a transaction is given',
  arguments: { multisig: required(signature), txBytes: optional(text) },
  run({ multisig: { parsed }, txBytes }, options: KeytoolOptions) {
    if (parsed.scheme !== 'Multisig') throw invalid(`it is a ${parsed.scheme} signature, not a multisig`);
    const pubKeys = parsed.members.map(describeMember);
    const participatingKeysSignatures = signerIndexes(parsed).flatMap((index, place) => {
      const [member, part] = [pubKeys[index], parsed.signatures[place]];
      if (!member || !part) return [];
      return {
        publicBase64Key: member.publicBase64Key,
        sigBase64: toBase64(part.bytes),
        weight: String(member.weight),
      };
    });
    show(options, {
      multisigAddress: signerOf(parsed),
      participatingKeysSignatures,
      pubKeys,
      threshold: parsed.threshold,
      sigVerifyResult: txBytes === undefined ? '' : verdictOn(parsed, transactionBytes(txBytes)),
    });
  },
});
