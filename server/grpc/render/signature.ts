import {
  type MemberKey,
  type MultisigSignature,
  type PasskeySignature,
  parseSignature,
  SCHEME_FLAGS,
  type SimpleSignature,
} from '../../../src/execution/signatures/parse.js';
import { asBuffer, toHex } from '../../../src/types/bytes.js';
import { TransactionRejected } from '../../../src/types/rejection.js';
import { bcsProto, NO_VARIANT, type Proto } from '../../proto/messages.js';
import { ReadMask } from '../../proto/read-mask.js';

function simpleProto({ scheme, signature, publicKey }: SimpleSignature): Proto.SimpleSignature {
  return { scheme: SCHEME_FLAGS[scheme], signature, publicKey };
}

function passkeyProto(passkey: PasskeySignature): Proto.PasskeyAuthenticator {
  const { authenticatorData, clientDataJson } = passkey;
  return { authenticatorData, clientDataJson, signature: simpleProto({ ...passkey, scheme: 'Secp256r1' }) };
}

function memberKeyProto({ scheme, publicKey }: MemberKey): Proto.MultisigMemberPublicKey {
  if (scheme !== 'ZkLogin') return { scheme: SCHEME_FLAGS[scheme], publicKey };
  // The length of the issuer's name, the name, and then the address seed as a big-endian number.
  const seedOffset = 1 + (publicKey[0] ?? 0);
  const iss = asBuffer(publicKey).toString('utf8', 1, seedOffset);
  const addressSeed = String(BigInt(`0x0${toHex(publicKey.subarray(seedOffset))}`));
  return { scheme: SCHEME_FLAGS.ZkLogin, zklogin: { iss, addressSeed } };
}

function multisigProto(multisig: MultisigSignature): Proto.MultisigAggregatedSignature {
  const { signatures, bitmap, legacyBitmap, members, threshold } = multisig;
  return {
    signatures: signatures.map(({ scheme, bytes }) => {
      const whole = scheme === 'Passkey' ? tryParse(bytes) : undefined;
      return whole?.scheme === 'Passkey'
        ? { scheme: SCHEME_FLAGS.Passkey, passkey: passkeyProto(whole) }
        : { scheme: SCHEME_FLAGS[scheme], signature: bytes };
    }),
    ...(legacyBitmap ? { legacyBitmap } : { bitmap }),
    committee: {
      members: members.map((member) => ({ publicKey: memberKeyProto(member), weight: member.weight })),
      threshold,
    },
  };
}

/** A multisig may carry signatures that its bitmap does not use, and nothing ever checks those. */
function tryParse(bytes: Uint8Array): ReturnType<typeof parseSignature> | undefined {
  try {
    return parseSignature(bytes);
  } catch (error) {
    if (error instanceof TransactionRejected) return undefined;
    throw error;
  }
}

function variantOf(bytes: Uint8Array, mask: ReadMask): Proto.UserSignature['signature'] {
  const parsed = parseSignature(bytes);
  switch (parsed.scheme) {
    case 'ZkLogin':
      return NO_VARIANT;
    case 'Multisig':
      return mask.within('multisig')
        ? { oneofKind: 'multisig', multisig: multisigProto(parsed) }
        : NO_VARIANT;
    case 'Passkey':
      return mask.within('passkey') ? { oneofKind: 'passkey', passkey: passkeyProto(parsed) } : NO_VARIANT;
    default:
      return mask.within('simple') ? { oneofKind: 'simple', simple: simpleProto(parsed) } : NO_VARIANT;
  }
}

export function signatureProto(bytes: Uint8Array, mask = ReadMask.ALL): Proto.UserSignature {
  return mask.fill<Proto.UserSignature>(
    { signature: variantOf(bytes, mask) },
    { bcs: () => bcsProto('UserSignatureBytes', bytes), scheme: () => bytes[0] },
  );
}
