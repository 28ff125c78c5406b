import type { TransactionRecord } from '../ledger/records.js';
import { type Address, COIN_REGISTRY_ID, SUI_FRAMEWORK } from '../types/address.js';
import { type MoveObject, refOf, type SuiObject } from '../types/object.js';
import type { ChainNode } from './node.js';
import { runSponsored } from './own-transactions.js';
import { ProgramBuilder } from './program-builder.js';

/** Shares the `Currency` that a package's `init` sent to the registry, as anyone may. */
export function finalizeRegistration(
  node: ChainNode,
  sender: Address,
  pending: MoveObject,
): TransactionRecord {
  const program = new ProgramBuilder();
  const registry = program.object(node.ledger.getObject(COIN_REGISTRY_ID) as SuiObject);
  const currency = program.input({ kind: 'Receiving', ref: refOf(pending) });
  const typeArguments = [...pending.type.typeArguments];
  program.call(SUI_FRAMEWORK, 'coin_registry::finalize_registration', typeArguments, registry, currency);
  return runSponsored(node, sender, program);
}
