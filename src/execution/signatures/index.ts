export {
  type MemberKey,
  type MultisigSignature,
  type PasskeySignature,
  parseSignature,
  type SimpleSignature,
  type UserSignature,
  type ZkLoginSignature,
} from './parse.js';
export {
  aliasesId,
  type LoginContext,
  personalMessage,
  signerOf,
  signersOf,
  transactionMessage,
  verifyIntentSignature,
  verifySignatures,
} from './verify.js';
export { MOCK_ISSUER, mockIssuerKey } from './zklogin/mock-issuer.js';
export { MAX_MODULUS_BITS } from './zklogin/public-input.js';
