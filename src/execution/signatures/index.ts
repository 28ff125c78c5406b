export {
  type MemberKey,
  type MultisigSignature,
  type PasskeySignature,
  parseSignature,
  type SimpleSignature,
  type UserSignature,
} from './parse.js';
export { personalMessage, signerOf, verifyIntentSignature, verifySignatures } from './verify.js';
