import { type Address, CLOCK_ID } from '../../../src/types/address.js';
import { GAS } from '../../../src/types/protocol.js';
import type { TransactionKind } from '../../../src/types/transaction.js';
import { decodeTransactionData, decodeTransactionKind } from '../../../src/types/transaction-bcs.js';
import type { PlainCommand } from '../../resolver/plain-types.js';
import type { Session } from './session.js';

// The node's resolver lays out every program. Gas is chosen afterwards, as Sui's CLI does it.

export async function kindOfCommands(
  { node }: Session,
  sender: Address,
  commands: readonly PlainCommand[],
): Promise<TransactionKind> {
  const { txBytes } = await node.jsonRpc<{ txBytes: string }>('mock_buildTransaction', {
    sender,
    commands,
    kind_only: true,
  });
  return decodeTransactionKind(Buffer.from(txBytes, 'base64'));
}

/** Sui's CLI shares its builder with the `unsafe_` methods. They insist on gas, which is thrown away here. */
export async function kindOfBuilder(
  { node }: Session,
  method: string,
  signer: Address,
  params: object,
): Promise<TransactionKind> {
  const gas = { gas: CLOCK_ID, gas_budget: GAS.maxBudget };
  const { txBytes } = await node.jsonRpc<{ txBytes: string }>(`unsafe_${method}`, {
    signer,
    ...gas,
    ...params,
  });
  return decodeTransactionData(Buffer.from(txBytes, 'base64')).kind;
}
