import {
  type MemberKey,
  type MultisigSignature,
  parseSignature,
  personalMessage,
  type UserSignature,
  verifyIntentSignature,
} from '../../../src/execution/index.js';
import type { Address } from '../../../src/types/address.js';
import { BcsError } from '../../../src/types/bcs-reader.js';
import { asBuffer } from '../../../src/types/bytes.js';
import { TransactionRejected } from '../../../src/types/rejection.js';
import { decodeTransactionData, TRANSACTION_INTENT } from '../../../src/types/transaction-bcs.js';
import { address, base64, oneOf } from '../arguments.js';
import { badInput, unsupported } from '../errors.js';
import { properties, type Resolvers, type ResolverTable, takes } from '../resolver.js';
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

function transactionMessage(bytes: Uint8Array): Uint8Array {
  try {
    decodeTransactionData(bytes);
  } catch (error) {
    throw error instanceof BcsError ? badInput('Failed to deserialize TransactionData from bytes') : error;
  }
  return Buffer.concat([TRANSACTION_INTENT, bytes]);
}

function verifiedSigner(signature: Uint8Array, intentMessage: Uint8Array): Address {
  try {
    return verifyIntentSignature(signature, intentMessage);
  } catch (error) {
    throw error instanceof TransactionRejected ? badInput(`Verification failed: ${error.message}`) : error;
  }
}

const signed = {
  signature: base64,
  intentScope: oneOf('TRANSACTION_DATA', 'PERSONAL_MESSAGE'),
  author: address,
};

function refuseZkLogin(): never {
  throw unsupported('zkLogin', 'it has no keys of OpenID providers');
}

export const verificationFields: Resolvers<unknown> = {
  verifySignature: takes({ ...signed, message: base64 }, (_, { message, signature, intentScope, author }) => {
    if (parsedOrRefused(signature).scheme === 'ZkLogin') refuseZkLogin();
    const intentMessage =
      intentScope === 'PERSONAL_MESSAGE' ? personalMessage(message) : transactionMessage(message);
    const signer = verifiedSigner(signature, intentMessage);
    if (signer !== author)
      throw badInput(`Verification failed: the signature is from ${signer}, not from ${author}`);
    return { success: true };
  }),

  verifyZkLoginSignature: takes({ ...signed, bytes: base64 }, (_, { signature }) => {
    if (parsedOrRefused(signature).scheme === 'ZkLogin') refuseZkLogin();
    throw badInput('Not a zkLogin signature');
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

/** The length of the issuer, the issuer, and the seed as a big-endian number. */
function zkLoginIdentifier(bytes: Uint8Array): object {
  const seedStart = 1 + (bytes[0] ?? 0);
  const seed = asBuffer(bytes.subarray(seedStart)).toString('hex');
  return {
    iss: asBuffer(bytes.subarray(1, seedStart)).toString('utf8'),
    addressSeed: String(BigInt(`0x0${seed}`)),
  };
}

const member: Resolvers<MemberKey> = {
  weight: ({ weight }) => weight,
  publicKey: ({ scheme, publicKey }) =>
    scheme === 'ZkLogin'
      ? asType('ZkLoginPublicIdentifier', zkLoginIdentifier(publicKey))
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
  SignatureVerifyResult: properties('success'),
};
