import {
  KEY_LENGTHS,
  MEMBER_SCHEMES,
  parseSignature,
  SCHEME_FLAGS,
  SIGNATURE_LENGTH,
} from '../../src/execution/signatures/parse.js';
import { type ProofPoints, writeZkLoginInputs } from '../../src/execution/signatures/zklogin/inputs.js';
import { BcsError, decodeBcs } from '../../src/types/bcs-reader.js';
import { type BcsWriter, encodeBcs } from '../../src/types/bcs-writer.js';
import { TransactionRejected } from '../../src/types/rejection.js';
import { zkLoginIdentifier } from '../../src/types/zklogin-address.js';
import { readWithin, required } from '../proto/fields.js';
import type { Proto } from '../proto/messages.js';
import { invalidField, unimplemented } from '../proto/status.js';

type Scheme = (typeof MEMBER_SCHEMES)[number];

function readScheme(flag: number | undefined): Scheme {
  const scheme = MEMBER_SCHEMES.find((name) => SCHEME_FLAGS[name] === required('scheme', flag));
  if (!scheme) throw invalidField('scheme', 'invalid or unknown signature scheme');
  return scheme;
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
  if (scheme === 'ZkLogin') throw invalidField('scheme', 'invalid or unknown signature scheme');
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

function decimal(field: string, text: string | undefined): bigint {
  if (!/^\d{1,78}$/.test(required(field, text))) throw invalidField(field, 'expected a decimal number');
  return BigInt(text as string);
}

function readProofPoints(proof: Proto.ZkLoginProof): ProofPoints {
  const g1 = ({ e0, e1, e2 }: Proto.CircomG1): bigint[] => [
    decimal('e0', e0),
    decimal('e1', e1),
    decimal('e2', e2),
  ];
  const b = required('b', proof.b);
  return {
    a: g1(required('a', proof.a)),
    b: (['e0', 'e1', 'e2'] as const).map((row) =>
      ([`${row}0`, `${row}1`] as const).map((field) => decimal(field, b[field])),
    ),
    c: g1(required('c', proof.c)),
  };
}

function zkLoginBytes(authenticator: Proto.ZkLoginAuthenticator): Uint8Array {
  const inputs = required('inputs', authenticator.inputs);
  const claim = required('iss_base64_details', inputs.issBase64Details);
  return encodeBcs((writer) => {
    writeZkLoginInputs(writer.u8(SCHEME_FLAGS.ZkLogin), {
      proofPoints: readProofPoints(required('proof_points', inputs.proofPoints)),
      issBase64Details: {
        value: required('value', claim.value),
        indexMod4: bounded('index_mod_4', claim.indexMod4, 8),
      },
      headerBase64: required('header_base64', inputs.headerBase64),
      addressSeed: decimal('address_seed', inputs.addressSeed),
    });
    writer.u64(required('max_epoch', authenticator.maxEpoch));
    writer.bytes(simpleBytes(required('signature', authenticator.signature)));
  });
}

function identifierBytes(identity: Proto.ZkLoginPublicIdentifier): Uint8Array {
  const addressSeed = decimal('address_seed', identity.addressSeed);
  return zkLoginIdentifier({ iss: required('iss', identity.iss), addressSeed }, 'padded');
}

function writeMemberSignature(writer: BcsWriter, member: Proto.MultisigMemberSignature): void {
  const scheme = readScheme(member.scheme);
  writer.uleb(MEMBER_SCHEMES.indexOf(scheme));
  if (scheme === 'Passkey') writer.bytes(passkeyBytes(required('passkey', member.passkey)));
  else if (scheme === 'ZkLogin') writer.bytes(zkLoginBytes(required('zklogin', member.zklogin)));
  else writer.fixedBytes(sized('signature', member.signature, SIGNATURE_LENGTH));
}

function writeMember(writer: BcsWriter, member: Proto.MultisigMember): void {
  const key = required('public_key', member.publicKey);
  const scheme = readScheme(key.scheme);
  writer.uleb(MEMBER_SCHEMES.indexOf(scheme));
  if (scheme === 'ZkLogin') writer.bytes(identifierBytes(required('zklogin', key.zklogin)));
  else writer.fixedBytes(sized('public_key', key.publicKey, KEY_LENGTHS[scheme]));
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
      return zkLoginBytes(signature.zklogin);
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
