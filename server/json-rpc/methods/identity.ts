import {
  parseSignature,
  personalMessage,
  transactionMessage,
  verifyIntentSignature,
} from '../../../src/execution/index.js';
import { nameProblem } from '../../../src/queries/names.js';
import { BcsError } from '../../../src/types/bcs-reader.js';
import { TransactionRejected } from '../../../src/types/rejection.js';
import { callFailed, invalidRequest } from '../errors.js';
import { addressOf, bytesOf } from '../params.js';
import { renderPage } from '../render/basics.js';
import type { Methods } from './context.js';

interface VerifyParams {
  readonly bytes: string;
  readonly signature: string;
  readonly intent_scope: 'TransactionData' | 'PersonalMessage';
  readonly author: string;
}

/** This method reports bytes that it cannot read as a failed call, not as bad parameters. */
function failingCall<Value>(read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw error instanceof TransactionRejected || error instanceof BcsError
      ? callFailed(error.message)
      : error;
  }
}

/** No name service is published here, as on a fresh local Sui network. */
export const identityMethods: Methods = {
  suix_resolveNameServiceAddress({ name }: { name: string }): null {
    const problem = nameProblem(name);
    if (problem) throw invalidRequest(`Name Service: ${problem}`);
    return null;
  },

  suix_resolveNameServiceNames: (): object => renderPage([], null, false),

  sui_verifyZkLoginSignature(params: VerifyParams, { node }): object {
    const signature = failingCall(() => parseSignature(bytesOf('signature', params.signature)));
    if (signature.scheme !== 'ZkLogin') throw invalidRequest('Endpoint only supports zkLogin signature');
    const bytes = bytesOf('bytes', params.bytes);
    const message =
      params.intent_scope === 'PersonalMessage'
        ? personalMessage(bytes)
        : failingCall(() => transactionMessage(bytes));
    try {
      verifyIntentSignature(signature, message, addressOf(params.author), node.issuerKeys());
      return { success: true, errors: [] };
    } catch (error) {
      if (error instanceof TransactionRejected) return { success: false, errors: [error.message] };
      throw error;
    }
  },
};
