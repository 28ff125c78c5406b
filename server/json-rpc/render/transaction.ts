import type { LedgerReader } from '../../../src/ledger/reader.js';
import type { TransactionRecord } from '../../../src/ledger/records.js';
import { toBase64 } from '../../../src/types/bytes.js';
import { encodeEffects } from '../../../src/types/effects-bcs.js';
import type { Outcome } from '../../../src/types/outcome.js';
import type { StateReader } from '../../../src/types/state.js';
import type { TransactionData, TransactionKind } from '../../../src/types/transaction.js';
import { encodeSignedTransaction } from '../../../src/types/transaction-bcs.js';
import { renderRef } from './basics.js';
import { renderBalanceChanges, renderObjectChanges } from './changes.js';
import { renderEffects } from './effects.js';
import { renderEventsOf } from './event.js';
import { renderProgram } from './program.js';
import { renderChangeEpoch, renderEpochStep, renderPrologue } from './system-kinds.js';

export interface TransactionOptions {
  readonly showInput?: boolean;
  readonly showRawInput?: boolean;
  readonly showEffects?: boolean;
  readonly showEvents?: boolean;
  readonly showObjectChanges?: boolean;
  readonly showBalanceChanges?: boolean;
  readonly showRawEffects?: boolean;
}

function renderKind(state: StateReader, kind: TransactionKind): object {
  switch (kind.kind) {
    case 'ProgrammableTransaction':
    case 'ProgrammableSystemTransaction':
      return renderProgram(state, kind);
    case 'Genesis':
      return { objects: kind.objects.map(({ id }) => id) };
    case 'ChangeEpoch':
      return renderChangeEpoch(kind);
    case 'EndOfEpochTransaction':
      return { transactions: kind.steps.map(renderEpochStep) };
    case 'AuthenticatorStateUpdate':
      return {
        epoch: String(kind.epoch),
        round: String(kind.round),
        new_active_jwks: kind.newActiveJwks.map(({ iss, kid, epoch, ...jwk }) => ({
          jwk_id: { iss, kid },
          jwk,
          epoch: String(epoch),
        })),
      };
    case 'RandomnessStateUpdate':
      return {
        epoch: String(kind.epoch),
        randomness_round: String(kind.round),
        random_bytes: Array.from(kind.randomBytes),
      };
    default:
      return renderPrologue(kind);
  }
}

export function renderTransactionData(state: StateReader, { kind, sender, gas }: TransactionData): object {
  return {
    messageVersion: 'v1',
    transaction: { kind: kind.kind, ...renderKind(state, kind) },
    sender,
    gasData: {
      payment: gas.payment.map(renderRef),
      owner: gas.owner,
      price: String(gas.price),
      budget: String(gas.budget),
    },
  };
}

/** The parts that the reply to an execution shares with a later read. */
export function renderExecuted(
  ledger: LedgerReader,
  record: TransactionRecord,
  options: TransactionOptions = {},
): object {
  const { transaction, effects } = record;
  let outcome: Outcome | undefined;
  if (options.showObjectChanges || options.showBalanceChanges) outcome = ledger.outcomeOf(record);
  return {
    digest: transaction.digest,
    transaction: options.showInput
      ? {
          data: renderTransactionData(ledger, transaction.data),
          txSignatures: transaction.signatures.map(toBase64),
        }
      : undefined,
    rawTransaction: options.showRawInput ? toBase64(encodeSignedTransaction(transaction)) : undefined,
    effects: options.showEffects ? renderEffects(effects) : undefined,
    events: options.showEvents ? renderEventsOf(ledger, record) : undefined,
    objectChanges: outcome && options.showObjectChanges ? renderObjectChanges(outcome) : undefined,
    balanceChanges: outcome && options.showBalanceChanges ? renderBalanceChanges(outcome) : undefined,
    rawEffects: options.showRawEffects ? Array.from(encodeEffects(effects)) : undefined,
  };
}

export function renderTransaction(
  ledger: LedgerReader,
  record: TransactionRecord,
  options?: TransactionOptions,
): object {
  const checkpoint = ledger.checkpointOf(record);
  return {
    ...renderExecuted(ledger, record, options),
    timestampMs: checkpoint && String(checkpoint.timestampMs),
    checkpoint: checkpoint && String(checkpoint.sequenceNumber),
  };
}
