import { isJsonObject } from '../../../src/node/controls/json-fields.js';
import { encodeBcs } from '../../../src/types/bcs-writer.js';
import { toBase64 } from '../../../src/types/bytes.js';
import { rejectionText, TransactionRejected } from '../../../src/types/rejection.js';
import { writeTransactionKind } from '../../../src/types/transaction-bcs.js';
import { buildDraft, runDraft, simulateDraft } from '../../resolver/draft.js';
import { explainFailure } from '../../resolver/failure.js';
import { draftOf, type TransactionRequest } from '../../resolver/request.js';
import { ErrorCode, malformedParams, RpcError } from '../errors.js';
import { renderDryRun, renderRun } from '../render/run.js';
import type { Methods } from './context.js';

/** Whether the parameters of `executeTransaction` are a transaction as JSON, and not bytes and signatures. */
export function isJsonTransaction(params: unknown): boolean {
  if (Array.isArray(params))
    return isJsonObject(params[0]) || (typeof params[0] === 'string' && /^\s*\{/.test(params[0]));
  if (!isJsonObject(params) || (params.tx_bytes ?? params.txBytes ?? undefined) !== undefined) return false;
  return ['sender', 'commands', 'transaction'].some((name) => name in params);
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw malformedParams(`transaction is not JSON: ${(error as Error).message}`);
  }
}

/** The named parameters may come wrapped in an array, and the SDK's JSON as text or spread among them. */
export function namedRequest(params: unknown): unknown {
  if (Array.isArray(params)) {
    if (!isJsonTransaction(params)) return params;
    if (params.length > 1) throw malformedParams('a transaction given as JSON must be the only parameter');
    return namedRequest(typeof params[0] === 'string' ? parsed(params[0]) : params[0]);
  }
  if (!isJsonObject(params)) return params;
  if (typeof params.transaction === 'string') return { ...params, transaction: parsed(params.transaction) };
  if (!('version' in params || 'inputs' in params)) return params;
  const { version, inputs, commands, gasData, expiration, digest: _, ...others } = params;
  if (version === 1) throw malformedParams('this is what serialize() writes; send what toJSON() writes');
  return { ...others, transaction: { version, inputs, commands, gasData, expiration } };
}

/** A refusal has the code that it has when the transaction is signed. */
export function refusing<Result>(run: () => Result): Result {
  try {
    return run();
  } catch (error) {
    if (!(error instanceof TransactionRejected)) throw error;
    throw new RpcError(ErrorCode.TransactionRefused, rejectionText(error));
  }
}

export const plainTransactionMethods: Methods = {
  mock_runTransaction(params: TransactionRequest & { dry_run?: boolean }, { node, ledger }): object {
    const draft = draftOf(node, params);
    return refusing(() =>
      params.dry_run
        ? renderDryRun(ledger, draft, simulateDraft(node, draft))
        : renderRun(ledger, draft, runDraft(node, draft)),
    );
  },

  mock_buildTransaction(params: TransactionRequest & { kind_only?: boolean }, { node, ledger }): object {
    const draft = draftOf(node, params);
    if (params.kind_only)
      return {
        txBytes: toBase64(
          encodeBcs((writer) =>
            writeTransactionKind(writer, { kind: 'ProgrammableTransaction', ...draft.program }),
          ),
        ),
      };
    const { transaction, trial } = refusing(() => buildDraft(node, draft));
    return { txBytes: toBase64(transaction.bytes), error: trial && explainFailure(ledger, draft, trial) };
  },
};
