import type { LedgerReader } from '../../../src/ledger/reader.js';
import type { TransactionRecord } from '../../../src/ledger/records.js';
import { decodeTyped } from '../../../src/queries/move-values.js';
import { stateAfterOutcome } from '../../../src/queries/objects.js';
import { CapacityError } from '../../../src/types/capacity.js';
import type { Outcome } from '../../../src/types/outcome.js';
import type { Draft, TopUp } from '../../resolver/draft.js';
import { explainFailure } from '../../resolver/failure.js';
import { rpcType } from './basics.js';
import { renderBalanceChanges, renderObjectChanges } from './changes.js';
import { renderEffects } from './effects.js';
import { renderEventsOf } from './event.js';
import { plainValue } from './move-value.js';
import { renderTransaction, renderTransactionData } from './transaction.js';

const SHOW_ALL = {
  showInput: true,
  showEffects: true,
  showEvents: true,
  showObjectChanges: true,
  showBalanceChanges: true,
};

/** It comes first, where someone who reads the reply in a terminal looks. */
function renderVerdict(error: string | undefined, topUp: TopUp | undefined): object {
  return {
    status: error === undefined ? 'success' : 'failure',
    error,
    topUp: topUp && { amount: String(topUp.amount), digest: topUp.record?.transaction.digest },
  };
}

export function renderRun(
  ledger: LedgerReader,
  draft: Draft,
  { record, topUp }: { record: TransactionRecord; topUp?: TopUp },
): object {
  try {
    const verdict = renderVerdict(explainFailure(ledger, draft, record), topUp);
    return { ...verdict, ...renderTransaction(ledger, record, SHOW_ALL) };
  } catch (error) {
    if (!(error instanceof CapacityError)) throw error;
    throw new CapacityError(`Transaction ${record.transaction.digest} was executed. ${error.message}`);
  }
}

export function renderDryRun(
  ledger: LedgerReader,
  draft: Draft,
  { outcome, topUp }: { outcome: Outcome; topUp?: TopUp },
): object {
  const state = stateAfterOutcome(ledger, outcome);
  const outputs = outcome.effects.failure ? undefined : outcome.commandOutputs;
  return {
    ...renderVerdict(explainFailure(state, draft, outcome), topUp),
    results: outputs
      ?.filter((_, index) => draft.commandIndexes?.includes(index) ?? true)
      .map(({ returnValues }) =>
        returnValues.map((each) => ({
          type: rpcType(each.type),
          value: plainValue(decodeTyped(state, each)),
        })),
      ),
    digest: outcome.transaction.digest,
    transaction: { data: renderTransactionData(state, outcome.transaction.data), txSignatures: [] },
    effects: renderEffects(outcome.effects),
    events: renderEventsOf(state, outcome),
    objectChanges: renderObjectChanges(outcome),
    balanceChanges: renderBalanceChanges(outcome),
  };
}
