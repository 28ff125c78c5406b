import type { ChainNode } from '../../src/node/node.js';
import { findFunction } from '../../src/queries/abi.js';
import { SUI_FRAMEWORK } from '../../src/types/address.js';
import type { MoveCall } from '../../src/types/transaction.js';
import { dereferenced, isDatatypeToken, type SignatureToken } from '../../src/vm/index.js';
import { liveObject } from './inputs.js';
import { ResolutionError } from './resolution-error.js';

export type Callee = Omit<MoveCall, 'kind' | 'arguments'>;

function isTxContext(parameter: SignatureToken): boolean {
  return isDatatypeToken(dereferenced(parameter), SUI_FRAMEWORK, 'tx_context', 'TxContext');
}

/** The parameters that a caller supplies, which must be `count`. The errors are those of Sui's builder. */
export function parametersOf(node: ChainNode, callee: Callee, count: number): SignatureToken[] {
  if (liveObject(node, callee.package).kind !== 'package')
    throw new ResolutionError(`Bcs field in object [${callee.package}] is missing or not a package.`);
  const definition = findFunction(node.ledger, callee);
  if (!definition)
    throw new ResolutionError(`Could not resolve function ${callee.function} in module ${callee.module}`);
  const parameters = definition.handle.parameters.filter((parameter) => !isTxContext(parameter));
  if (count !== parameters.length)
    throw new ResolutionError(`Expected ${parameters.length} args, found ${count}`);
  return parameters;
}
