import {
  type MemberKey,
  type MultisigSignature,
  parseSignature,
  personalMessage,
  transactionMessage,
  type UserSignature,
  verifyIntentSignature,
  type ZkLoginSignature,
} from '../../../src/execution/index.js';
import type { Address } from '../../../src/types/address.js';
import { BcsError } from '../../../src/types/bcs-reader.js';
import { TransactionRejected } from '../../../src/types/rejection.js';
import { readZkLoginIdentifier } from '../../../src/types/zklogin-address.js';
import { identityProto, zkLoginInputsProto } from '../../proto/zklogin.js';
import { address, base64, oneOf } from '../arguments.js';
import { badInput } from '../errors.js';
import { properties, type Resolvers, type ResolverTable, takes } from '../resolver.js';
import type { Scope, Scoped } from '../scope.js';
import { asType } from '../sources.js';

/** How the schema spells each scheme in its type names. */
const SCHEME_NAMES = {
  Ed25519: 'Ed25519',
  Secp256k1: 'Secp256K1',
  Secp256r1: 'Secp256R1',
  Passkey: 'Passkey',
  Multisig: 'Multisig',
  ZkLogin: 'ZkLogin',
} as const;

function schemeSource(signature: { readonly scheme: UserSignature['scheme'] }): unknown {
  return asType(`${SCHEME_NAMES[signature.scheme]}Signature`, signature);
}

function parsedOrRefused(bytes: Uint8Array): UserSignature {
  try {
    return parseSignature(bytes);
  } catch (error) {
    throw error instanceof TransactionRejected ? badInput('Cannot parse signature') : error;
  }
}

interface Signed {
  readonly intentScope: 'TRANSACTION_DATA' | 'PERSONAL_MESSAGE';
  readonly author: Address;
}

function verify(
  { node }: Scope,
  signature: UserSignature,
  bytes: Uint8Array,
  { intentScope, author }: Signed,
): object {
  try {
    const message = intentScope === 'PERSONAL_MESSAGE' ? personalMessage(bytes) : transactionMessage(bytes);
    verifyIntentSignature(signature, message, author, node.issuerKeys());
    return { success: true };
  } catch (error) {
    if (error instanceof BcsError) throw badInput('Failed to deserialize TransactionData from bytes');
    throw error instanceof TransactionRejected ? badInput(`Verification failed: ${error.message}`) : error;
  }
}

const signed = {
  signature: base64,
  intentScope: oneOf('TRANSACTION_DATA', 'PERSONAL_MESSAGE'),
  author: address,
};

export const verificationFields: Resolvers<Scoped> = {
  verifySignature: takes({ ...signed, message: base64 }, ({ scope }, given) =>
    verify(scope, parsedOrRefused(given.signature), given.message, given),
  ),

  verifyZkLoginSignature: takes({ ...signed, bytes: base64 }, ({ scope }, given) => {
    const signature = parsedOrRefused(given.signature);
    if (signature.scheme !== 'ZkLogin') throw badInput('Not a zkLogin signature');
    return verify(scope, signature, given.bytes, given);
  }),
};

const userSignature: Resolvers<Uint8Array> = {
  signatureBytes: (bytes) => bytes,
  scheme: (bytes) => schemeSource(parsedOrRefused(bytes)),
};

const multisig: Resolvers<MultisigSignature> = {
  bitmap: ({ bitmap }) => bitmap,
  committee: (signature) => signature,
  signatures: ({ signatures }) =>
    signatures.map(({ scheme, bytes }) => {
      const isWhole = scheme === 'Passkey' || scheme === 'ZkLogin';
      const signature = isWhole ? parsedOrRefused(bytes) : { scheme, signature: bytes };
      return schemeSource(signature);
    }),
};

const zkLogin: Resolvers<ZkLoginSignature> = {
  inputs: ({ inputs }) => zkLoginInputsProto(inputs),
  maxEpoch: ({ maxEpoch }) => maxEpoch,
  signature: ({ ephemeral }) => schemeSource(ephemeral),
  publicIdentifier: identityProto,
  jwkId: ({ iss, kid }) => ({ iss, kid }),
};

const member: Resolvers<MemberKey> = {
  weight: ({ weight }) => weight,
  publicKey: ({ scheme, publicKey }) =>
    scheme === 'ZkLogin'
      ? asType('ZkLoginPublicIdentifier', identityProto(readZkLoginIdentifier(publicKey)))
      : asType(`${SCHEME_NAMES[scheme]}PublicKey`, { bytes: publicKey }),
};

const passkey: Resolvers<object> = {
  ...properties('authenticatorData', 'clientDataJson'),
  signature: (signature) => asType('Secp256R1Signature', signature),
};

export const signatureTypes: ResolverTable = {
  UserSignature: userSignature,
  Ed25519Signature: properties('signature', 'publicKey'),
  Secp256K1Signature: properties('signature', 'publicKey'),
  Secp256R1Signature: properties('signature', 'publicKey'),
  PasskeySignature: passkey,
  MultisigSignature: multisig,
  MultisigCommittee: properties('members', 'threshold'),
  MultisigMember: member,
  Ed25519PublicKey: properties('bytes'),
  Secp256K1PublicKey: properties('bytes'),
  Secp256R1PublicKey: properties('bytes'),
  PasskeyPublicKey: properties('bytes'),
  ZkLoginPublicIdentifier: properties('iss', 'addressSeed'),
  ZkLoginSignature: zkLogin,
  ZkLoginInputs: properties('proofPoints', 'issBase64Details', 'headerBase64', 'addressSeed'),
  ZkLoginProof: properties('a', 'b', 'c'),
  ZkLoginClaim: properties('value', 'indexMod4'),
  ZkLoginJwkId: properties('iss', 'kid'),
  CircomG1: properties('e0', 'e1', 'e2'),
  CircomG2: properties('e00', 'e01', 'e10', 'e11', 'e20', 'e21'),
  ZkLoginVerifyResult: properties('success'),
  SignatureVerifyResult: properties('success'),
};
