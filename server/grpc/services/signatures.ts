import {
  parseSignature,
  personalMessage,
  signerOf,
  verifyIntentSignature,
} from '../../../src/execution/index.js';
import { BcsError, decodeBcs } from '../../../src/types/bcs-reader.js';
import { TransactionRejected } from '../../../src/types/rejection.js';
import { decodeTransactionData, TRANSACTION_INTENT } from '../../../src/types/transaction-bcs.js';
import { readAddress, required } from '../../proto/fields.js';
import { Proto } from '../../proto/messages.js';
import { invalidField, StatusCode, StatusError, unimplemented } from '../../proto/status.js';
import { readSignature } from '../read-signature.js';
import type { Service } from '../service.js';

/** From the BCS of a message to the bytes that are signed, by the name of its type. */
const INTENTS = new Map<string | undefined, (bcs: Uint8Array) => Uint8Array>([
  ['PersonalMessage', (bcs) => personalMessage(decodeBcs(bcs, (reader) => reader.bytes()))],
  ['TransactionData', (bcs) => decodeTransactionData(bcs) && Buffer.concat([TRANSACTION_INTENT, bcs])],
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

export const signatureService: Service = {
  type: Proto.SignatureVerificationService,
  handlers: {
    VerifySignature(request: Proto.VerifySignatureRequest): Proto.VerifySignatureResponse {
      const signature = readSignature('signature', required('signature', request.signature));
      const message = signedBytes(required('message', request.message));
      const address = request.address === undefined ? undefined : readAddress('address', request.address);
      try {
        const signer = signerOf(parseSignature(signature));
        if (address !== undefined && address !== signer) {
          const reason = `provided address \`${address}\` does not match derived address \`${signer}\``;
          return { isValid: false, reason };
        }
        verifyIntentSignature(signature, message);
        return { isValid: true };
      } catch (error) {
        if (!(error instanceof TransactionRejected)) throw error;
        // To call a zkLogin signature invalid would be a guess.
        if (error.rejection.kind === 'Unsupported') throw unimplemented(error.rejection.error);
        return { isValid: false, reason: `signature error: ${error.message}` };
      }
    },
  },
};
