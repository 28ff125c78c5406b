import {
  type LoginContext,
  parseSignature,
  personalMessage,
  signerOf,
  signersOf,
  transactionMessage,
  verifyIntentSignature,
} from '../../../src/execution/index.js';
import { GENERAL_ERROR } from '../../../src/execution/signatures/parse.js';
import { BcsError, decodeBcs } from '../../../src/types/bcs-reader.js';
import { findJwk, type Jwk } from '../../../src/types/jwk.js';
import { reject, TransactionRejected } from '../../../src/types/rejection.js';
import { readAddress, readWithin, required } from '../../proto/fields.js';
import { Proto } from '../../proto/messages.js';
import { invalidField, StatusCode, StatusError } from '../../proto/status.js';
import { readSignature } from '../read-signature.js';
import type { Service } from '../service.js';

/** From the BCS of a message to the bytes that are signed, by the name of its type. */
const INTENTS = new Map<string | undefined, (bcs: Uint8Array) => Uint8Array>([
  ['PersonalMessage', (bcs) => personalMessage(decodeBcs(bcs, (reader) => reader.bytes()))],
  ['TransactionData', transactionMessage],
]);

/** A message without a known name is taken for the first type that it decodes as. */
function signedBytes({ name, value = new Uint8Array() }: Proto.Bcs): Uint8Array {
  const named = INTENTS.get(name);
  for (const withIntent of named ? [named] : INTENTS.values()) {
    try {
      return withIntent(value);
    } catch (error) {
      if (!(error instanceof BcsError)) throw error;
      if (named) throw new StatusError(StatusCode.Internal, error.message);
    }
  }
  throw invalidField('message', 'invalid message');
}

function readJwk({ id, jwk }: Proto.ActiveJwk): Jwk {
  const { iss, kid } = required('id', id);
  const { kty, e, n, alg } = required('jwk', jwk);
  return {
    iss: required('iss', iss),
    kid: required('kid', kid),
    kty: required('kty', kty),
    e: required('e', e),
    n: required('n', n),
    alg: required('alg', alg),
  };
}

/** Sui's service looks at no epoch, and takes the request's keys in place of the chain's. */
function loginContext(onChain: LoginContext, request: Proto.VerifySignatureRequest): LoginContext {
  const given = request.jwks.map((key, index) => readWithin(`jwks[${index}]`, 'jwk', () => readJwk(key)));
  return {
    epoch: undefined,
    mainnetOnly: onChain.mainnetOnly,
    findKey(id) {
      const key = given.length > 0 ? findJwk(given, id) : onChain.findKey(id);
      if (key) return key;
      const name = `JwkId { iss: ${JSON.stringify(id.iss)}, kid: ${JSON.stringify(id.kid)} }`;
      // Sui's spelling.
      const error = `${GENERAL_ERROR}unable to find corrisponding jwk with id '${name}' for provided authenticator`;
      reject({ kind: 'InvalidSignature', error });
    },
  };
}

export const signatureService: Service = {
  type: Proto.SignatureVerificationService,
  handlers: {
    VerifySignature(request: Proto.VerifySignatureRequest, node): Proto.VerifySignatureResponse {
      const signature = parseSignature(readSignature('signature', required('signature', request.signature)));
      const message = signedBytes(required('message', request.message));
      const signer = signerOf(signature);
      const address = request.address === undefined ? signer : readAddress('address', request.address);
      if (!signersOf(signature).includes(address)) {
        const reason = `provided address \`${address}\` does not match derived address \`${signer}\``;
        return { isValid: false, reason };
      }
      try {
        verifyIntentSignature(signature, message, address, loginContext(node.issuerKeys(), request));
        return { isValid: true };
      } catch (error) {
        if (!(error instanceof TransactionRejected)) throw error;
        // This service has a library of its own, which gives a proof's fault without the node's wrappings.
        const fault =
          signature.scheme === 'ZkLogin' ? error.message.split(GENERAL_ERROR).at(-1) : error.message;
        return { isValid: false, reason: `signature error: ${fault}` };
      }
    },
  },
};
