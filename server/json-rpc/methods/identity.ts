import { nameProblem } from '../../../src/queries/names.js';
import { callFailed, invalidRequest } from '../errors.js';
import { bytesOf } from '../params.js';
import { renderPage } from '../render/basics.js';
import type { Methods } from './context.js';

const ZKLOGIN_FLAG = 5;

/** No name service is published here, and no OpenID keys are on chain, as on a fresh local Sui network. */
export const identityMethods: Methods = {
  suix_resolveNameServiceAddress({ name }: { name: string }): null {
    const problem = nameProblem(name);
    if (problem) throw invalidRequest(`Name Service: ${problem}`);
    return null;
  },

  suix_resolveNameServiceNames: (): object => renderPage([], null, false),

  sui_verifyZkLoginSignature({ signature }: { signature: string }): object {
    const [flag] = bytesOf('signature', signature);
    if (flag === undefined) throw callFailed('Invalid value was given to the function');
    if (flag !== ZKLOGIN_FLAG) throw invalidRequest('Endpoint only supports zkLogin signature');
    return {
      success: false,
      errors: ['zkLogin is not supported by sui-mock-node: it has no keys of OpenID providers'],
    };
  },
};
