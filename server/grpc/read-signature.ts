import {
  KEY_LENGTHS,
  MEMBER_SCHEMES,
  parseSignature,
  SCHEME_FLAGS,
  SIGNATURE_LENGTH,
} from '../../src/execution/signatures/parse.js';
import { BcsError, decodeBcs } from '../../src/types/bcs-reader.js';
import { type BcsWriter, encodeBcs } from '../../src/types/bcs-writer.js';
import { TransactionRejected } from '../../src/types/rejection.js';
import { readWithin, required } from '../proto/fields.js';
import type { Proto } from '../proto/messages.js';
import { invalidField, unimplemented } from '../proto/status.js';

type Scheme = Exclude<(typeof MEMBER_SCHEMES)[number], 'ZkLogin'>;

function refuseZkLogin(): never {
  throw unimplemented('zkLogin is not supported by this node; impersonate the address instead');
}

function readScheme(flag: number | undefined): Scheme {
  const scheme = MEMBER_SCHEMES.find((name) => SCHEME_FLAGS[name] === required('scheme', flag));
  if (!scheme) throw invalidField('scheme', 'invalid or unknown signature scheme');
  return scheme === 'ZkLogin' ? refuseZkLogin() : scheme;
}

function sized(field: string, bytes: Uint8Array | undefined, length: number): Uint8Array {
  const value = required(field, bytes);
  if (value.length !== length) throw invalidField(field, `expected ${length} bytes, not ${value.length}`);
  return value;
}

function bounded(field: string, value: number | undefined, bits: number): number {
  if (required(field, value) >= 2 ** bits) throw invalidField(field, `${value} does not fit in ${bits} bits`);
  return value as number;
}

function simpleBytes(simple: Proto.SimpleSignature): Uint8Array {
  const scheme = readScheme(simple.scheme);
  return Buffer.concat([
    Uint8Array.of(SCHEME_FLAGS[scheme]),
    sized('signature', simple.signature, SIGNATURE_LENGTH),
    sized('public_key', simple.publicKey, KEY_LENGTHS[scheme]),
  ]);
}

function passkeyBytes(passkey: Proto.PasskeyAuthenticator): Uint8Array {
  const authenticatorData = required('authenticator_data', passkey.authenticatorData);
  const clientData = required('client_data_json', passkey.clientDataJson);
  const signature = simpleBytes(required('signature', passkey.signature));
  return encodeBcs((writer) =>
    writer.u8(SCHEME_FLAGS.Passkey).bytes(authenticatorData).string(clientData).bytes(signature),
  );
}

function writeMemberSignature(writer: BcsWriter, member: Proto.MultisigMemberSignature): void {
  const scheme = readScheme(member.scheme);
  writer.uleb(MEMBER_SCHEMES.indexOf(scheme));
  if (scheme === 'Passkey') writer.bytes(passkeyBytes(required('passkey', member.passkey)));
  else writer.fixedBytes(sized('signature', member.signature, SIGNATURE_LENGTH));
}

function writeMember(writer: BcsWriter, member: Proto.MultisigMember): void {
  const key = required('public_key', member.publicKey);
  const scheme = readScheme(key.scheme);
  writer
    .uleb(MEMBER_SCHEMES.indexOf(scheme))
    .fixedBytes(sized('public_key', key.publicKey, KEY_LENGTHS[scheme]));
  writer.u8(bounded('weight', member.weight, 8));
}

function multisigBytes(multisig: Proto.MultisigAggregatedSignature): Uint8Array {
  if (multisig.legacyBitmap) throw unimplemented('Send a multisig signature of the legacy format as BCS');
  const { members, threshold } = required('committee', multisig.committee);
  return encodeBcs((writer) => {
    writer.u8(SCHEME_FLAGS.Multisig).vector(multisig.signatures, writeMemberSignature);
    writer.u16(bounded('bitmap', multisig.bitmap, 16)).vector(members, writeMember);
    writer.u16(bounded('threshold', threshold, 16));
  });
}

function fieldBytes({ scheme, signature }: Proto.UserSignature): Uint8Array {
  required('scheme', scheme);
  switch (signature.oneofKind) {
    case 'simple':
      return simpleBytes(signature.simple);
    case 'multisig':
      return multisigBytes(signature.multisig);
    case 'passkey':
      return passkeyBytes(signature.passkey);
    case 'zklogin':
      return refuseZkLogin();
    default:
      throw invalidField('signature', 'invalid or unknown signature scheme');
  }
}

/** Sui takes the signature's own bytes, or those bytes behind their length as BCS has them. */
function withoutLength(bytes: Uint8Array): Uint8Array {
  if (Object.values(SCHEME_FLAGS).includes(bytes[0] ?? 0)) return bytes;
  try {
    return decodeBcs(bytes, (reader) => reader.bytes());
  } catch (error) {
    if (error instanceof BcsError) return bytes;
    throw error;
  }
}

/** The serialized form of a well-formed signature, from its BCS or else from its fields. */
export function readSignature(field: string, message: Proto.UserSignature): Uint8Array {
  return readWithin(field, 'signature', () => {
    const bytes = message.bcs ? withoutLength(Buffer.from(message.bcs.value ?? [])) : fieldBytes(message);
    try {
      parseSignature(bytes);
      return bytes;
    } catch (error) {
      if (!(error instanceof TransactionRejected)) throw error;
      throw invalidField(message.bcs ? 'bcs' : 'signature', error.message);
    }
  });
}
