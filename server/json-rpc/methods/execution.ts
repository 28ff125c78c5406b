import type { TransactionRecord } from '../../../src/ledger/records.js';
import { stateAfterOutcome } from '../../../src/queries/objects.js';
import { CapacityError } from '../../../src/types/capacity.js';
import { encodeEffects } from '../../../src/types/effects-bcs.js';
import { debugExecutionError } from '../../../src/types/execution-error-debug.js';
import type { CommandOutput, Outcome } from '../../../src/types/outcome.js';
import { GAS } from '../../../src/types/protocol.js';
import { rejectionText, TransactionRejected } from '../../../src/types/rejection.js';
import {
  decodeTransaction,
  decodeTransactionKind,
  sealTransaction,
} from '../../../src/types/transaction-bcs.js';
import { shortType } from '../../../src/types/type-tag.js';
import { deserializing, ErrorCode, RpcError } from '../errors.js';
import { addressOf, bytesOf, digestOf, type U64Input, u64Of } from '../params.js';
import { unlessEmpty } from '../render/basics.js';
import { renderBalanceChanges, renderObjectChanges } from '../render/changes.js';
import { renderEffects } from '../render/effects.js';
import { renderEventsOf } from '../render/event.js';
import { renderArgument } from '../render/program.js';
import { renderExecuted, renderTransactionData, type TransactionOptions } from '../render/transaction.js';
import type { Methods } from './context.js';

interface ExecuteParams {
  tx_bytes: string;
  signatures: string[];
  options?: TransactionOptions;
  request_type?: string;
}

interface DevInspectParams {
  sender_address: string;
  tx_bytes: string;
  gas_price?: U64Input;
  additional_args?: {
    gasSponsor?: string | null;
    gasBudget?: U64Input | null;
    gasObjects?: [string, U64Input, string][] | null;
    skipChecks?: boolean | null;
    showRawTxnDataAndEffects?: boolean | null;
  };
}

function renderCommandOutput({ mutatedArguments, returnValues }: CommandOutput): object {
  return {
    mutableReferenceOutputs: unlessEmpty(
      mutatedArguments.map(({ argument, bytes, type }) => [
        renderArgument(argument),
        Array.from(bytes),
        shortType(type),
      ]),
    ),
    returnValues: unlessEmpty(returnValues.map(({ bytes, type }) => [Array.from(bytes), shortType(type)])),
  };
}

/** The debug form of Sui's `ExecutionError`, with our own words for its source. */
function devInspectError({ effects: { failure }, failureDetail }: Outcome): string | undefined {
  if (!failure) return undefined;
  const option = (value: unknown): string =>
    value === undefined ? 'None' : `Some(${JSON.stringify(value)})`;
  const inner = `kind: ${debugExecutionError(failure.error)}, source: ${option(failureDetail?.message)}, command: ${option(failure.command)}`;
  return `ExecutionError: ExecutionError { inner: ExecutionErrorInner { ${inner} } }`;
}

export const executionMethods: Methods = {
  sui_executeTransactionBlock(params: ExecuteParams, { node, ledger }): object {
    const bytes = bytesOf('tx_bytes', params.tx_bytes);
    const signatures = params.signatures.map((signature) => bytesOf('signatures', signature));
    const transaction = deserializing(() => decodeTransaction(bytes, signatures));
    let record: TransactionRecord | undefined;
    try {
      record = node.execute(transaction);
      const confirmedLocalExecution = params.request_type === 'WaitForLocalExecution';
      return { ...renderExecuted(ledger, record, params.options), confirmedLocalExecution };
    } catch (error) {
      if (record && error instanceof CapacityError) {
        throw new CapacityError(`Transaction ${transaction.digest} was executed. ${error.message}`);
      }
      throw error instanceof TransactionRejected
        ? new RpcError(ErrorCode.TransactionRefused, rejectionText(error))
        : error;
    }
  },

  sui_dryRunTransactionBlock({ tx_bytes }: { tx_bytes: string }, { node, ledger }): object {
    const outcome = node.simulate(deserializing(() => decodeTransaction(bytesOf('tx_bytes', tx_bytes))));
    const state = stateAfterOutcome(ledger, outcome);
    return {
      effects: renderEffects(outcome.effects),
      events: renderEventsOf(state, outcome),
      objectChanges: renderObjectChanges(outcome),
      balanceChanges: renderBalanceChanges(outcome),
      input: renderTransactionData(state, outcome.transaction.data),
      executionErrorSource: outcome.failureDetail?.message ?? null,
      // Sui suggests a price only for congested objects.
      suggestedGasPrice: null,
    };
  },

  sui_devInspectTransactionBlock(params: DevInspectParams, { node, ledger }): object {
    const {
      gasSponsor,
      gasBudget,
      gasObjects,
      skipChecks,
      showRawTxnDataAndEffects: showRaw,
    } = params.additional_args ?? {};
    const sender = addressOf(params.sender_address);
    const transaction = sealTransaction({
      kind: deserializing(() => decodeTransactionKind(bytesOf('tx_bytes', params.tx_bytes))),
      sender,
      gas: {
        payment: (gasObjects ?? []).map(([id, version, digest]) => ({
          id: addressOf(id),
          version: u64Of(version),
          digest: digestOf(digest),
        })),
        owner: gasSponsor ? addressOf(gasSponsor) : sender,
        price: params.gas_price === undefined ? node.epoch.referenceGasPrice : u64Of(params.gas_price),
        budget: u64Of(gasBudget ?? String(GAS.maxBudget)),
      },
      expiration: { kind: 'None' },
    });
    const outcome = node.simulate(transaction, { checks: skipChecks === false, commandOutputs: true });
    return {
      effects: renderEffects(outcome.effects),
      events: renderEventsOf(stateAfterOutcome(ledger, outcome), outcome),
      results: outcome.effects.failure ? undefined : outcome.commandOutputs?.map(renderCommandOutput),
      error: devInspectError(outcome),
      rawTxnData: showRaw ? Array.from(transaction.bytes) : undefined,
      rawEffects: showRaw ? Array.from(encodeEffects(outcome.effects)) : undefined,
    };
  },
};
