import type { Cancellations, ChangeEpoch, EpochStep, Prologue } from '../../../src/types/system-kinds.js';
import { exactNumber } from '../json-text.js';

export function renderChangeEpoch(change: ChangeEpoch): object {
  return {
    epoch: String(change.epoch),
    storage_charge: String(change.storageCharge),
    computation_charge: String(change.computationCharge),
    storage_rebate: String(change.storageRebate),
    epoch_start_timestamp_ms: String(change.epochStartTimestampMs),
  };
}

export function renderEpochStep(step: EpochStep): unknown {
  switch (step.kind) {
    case 'ChangeEpoch':
      return { ChangeEpoch: renderChangeEpoch(step) };
    case 'AuthenticatorStateExpire':
      return { AuthenticatorStateExpire: { min_epoch: String(step.minEpoch) } };
    case 'BridgeStateCreate':
      return { BridgeStateCreate: step.chain };
    case 'BridgeCommitteeInit':
      return { BridgeCommitteeUpdate: exactNumber(step.bridgeVersion) };
    default:
      return step.kind;
  }
}

function renderCancellations({ form, transactions }: Cancellations): object {
  const rendered = transactions.map(({ digest, assignments }) => [
    digest,
    assignments.map(({ id, startVersion, version }) => [
      startVersion === undefined ? id : [id, exactNumber(startVersion)],
      exactNumber(version),
    ]),
  ]);
  return { [form === 1 ? 'CancelledTransactions' : 'CancelledTransactionsV2']: rendered };
}

export function renderPrologue(prologue: Prologue): object {
  const { cancellations, subDagIndex } = prologue;
  return {
    epoch: String(prologue.epoch),
    round: String(prologue.round),
    sub_dag_index: cancellations && (subDagIndex?.toString() ?? null),
    commit_timestamp_ms: String(prologue.commitTimestampMs),
    consensus_commit_digest: prologue.consensusCommitDigest,
    consensus_determined_version_assignments: cancellations && renderCancellations(cancellations),
    additional_state_digest: prologue.additionalStateDigest,
  };
}
