import type { ChainNode } from '../../src/node/node.js';
import { refOf } from '../../src/types/object.js';
import type { GasData } from '../../src/types/transaction.js';
import type { Draft } from './draft.js';
import { liveObject } from './inputs.js';
import { resolvePlainProgram } from './plain-program.js';
import type { PlainCommand } from './plain-types.js';
import { ResolutionError } from './resolution-error.js';
import { readAddress, readOptionalU64, type SdkJson } from './sdk-json.js';
import { resolveSdkTransaction } from './sdk-transaction.js';

/** Either `commands` or the SDK's `transaction`, whose sender and gas the other members override. */
export interface TransactionRequest {
  readonly sender?: string;
  readonly commands?: readonly PlainCommand[];
  readonly transaction?: SdkJson;
  readonly gas_budget?: string | number;
  readonly gas_price?: string | number;
  readonly gas_owner?: string;
  readonly gas_payment?: readonly string[];
}

function gasOf(node: ChainNode, request: TransactionRequest, base: Partial<GasData> = {}): Partial<GasData> {
  return {
    budget: readOptionalU64(request.gas_budget) ?? base.budget,
    price: readOptionalU64(request.gas_price) ?? base.price,
    owner: request.gas_owner === undefined ? base.owner : readAddress(request.gas_owner),
    payment: request.gas_payment?.map((id) => refOf(liveObject(node, readAddress(id)))) ?? base.payment,
  };
}

export function draftOf(node: ChainNode, request: TransactionRequest): Draft {
  const { commands, transaction } = request;
  const given = request.sender ?? transaction?.sender;
  if (!given) throw new ResolutionError('sender is missing');
  const sender = readAddress(given);
  if (commands && transaction) throw new ResolutionError('Give commands or a transaction, and not both');
  if (transaction) {
    const resolved = resolveSdkTransaction(node, transaction);
    return { ...resolved, sender, gas: gasOf(node, request, resolved.gas) };
  }
  if (!commands) throw new ResolutionError('commands is missing');
  const { commandIndexes, ...program } = resolvePlainProgram(node, commands);
  return { sender, program, commandIndexes, gas: gasOf(node, request), expiration: { kind: 'None' } };
}
