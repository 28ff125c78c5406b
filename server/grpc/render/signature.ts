import {
  type MemberKey,
  type MultisigSignature,
  type PasskeySignature,
  parseSignature,
  SCHEME_FLAGS,
  type SimpleSignature,
  tryParseSignature,
  type ZkLoginSignature,
} from '../../../src/execution/signatures/parse.js';
import { readZkLoginIdentifier } from '../../../src/types/zklogin-address.js';
import { bcsProto, NO_VARIANT, type Proto } from '../../proto/messages.js';
import { ReadMask } from '../../proto/read-mask.js';
import { identityProto, zkLoginInputsProto } from '../../proto/zklogin.js';

function simpleProto({ scheme, signature, publicKey }: SimpleSignature): Proto.SimpleSignature {
  return { scheme: SCHEME_FLAGS[scheme], signature, publicKey };
}

function passkeyProto(passkey: PasskeySignature): Proto.PasskeyAuthenticator {
  const { authenticatorData, clientDataJson } = passkey;
  return { authenticatorData, clientDataJson, signature: simpleProto({ ...passkey, scheme: 'Secp256r1' }) };
}

function zkLoginProto(signature: ZkLoginSignature): Proto.ZkLoginAuthenticator {
  const { inputs, maxEpoch, ephemeral, iss, kid } = signature;
  return {
    inputs: zkLoginInputsProto(inputs),
    maxEpoch,
    signature: simpleProto(ephemeral),
    publicIdentifier: identityProto(signature),
    jwkId: { iss, kid },
  };
}

function memberKeyProto({ scheme, publicKey }: MemberKey): Proto.MultisigMemberPublicKey {
  if (scheme !== 'ZkLogin') return { scheme: SCHEME_FLAGS[scheme], publicKey };
  return { scheme: SCHEME_FLAGS.ZkLogin, zklogin: identityProto(readZkLoginIdentifier(publicKey)) };
}

function multisigProto(multisig: MultisigSignature): Proto.MultisigAggregatedSignature {
  const { signatures, bitmap, legacyBitmap, members, threshold } = multisig;
  return {
    signatures: signatures.map(({ scheme, bytes }) => {
      const whole = scheme === 'Passkey' || scheme === 'ZkLogin' ? tryParseSignature(bytes) : undefined;
      if (whole?.scheme === 'ZkLogin') return { scheme: SCHEME_FLAGS.ZkLogin, zklogin: zkLoginProto(whole) };
      if (whole?.scheme === 'Passkey') return { scheme: SCHEME_FLAGS.Passkey, passkey: passkeyProto(whole) };
      return { scheme: SCHEME_FLAGS[scheme], signature: bytes };
    }),
    ...(legacyBitmap ? { legacyBitmap } : { bitmap }),
    committee: {
      members: members.map((member) => ({ publicKey: memberKeyProto(member), weight: member.weight })),
      threshold,
    },
  };
}

function variantOf(bytes: Uint8Array, mask: ReadMask): Proto.UserSignature['signature'] {
  const parsed = parseSignature(bytes);
  switch (parsed.scheme) {
    case 'ZkLogin':
      return mask.within('zklogin') ? { oneofKind: 'zklogin', zklogin: zkLoginProto(parsed) } : NO_VARIANT;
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
