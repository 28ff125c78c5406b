import { executeTransaction } from '../../execution/index.js';
import { describeTrace, type TransactionTrace } from '../../node/controls/trace.js';
import type { Digest } from '../../types/digest.js';
import { effectsDigest } from '../../types/effects-bcs.js';
import type { Outcome } from '../../types/outcome.js';
import { rejectionText, TransactionRejected } from '../../types/rejection.js';
import { StartError } from '../../types/start-error.js';
import { Tracer } from '../../vm/index.js';
import { namedObjects } from '../named-objects.js';
import { openClient, pinChain, type UpstreamOptions } from '../pin.js';
import { epochQuestion } from '../upstream/history-questions.js';
import { UpstreamChain } from '../upstream-chain.js';
import { outputOf } from '../upstream-history.js';
import { type Difference, differencesBetween } from './differences.js';

export interface Replay {
  readonly digest: Digest;
  readonly checkpoint: number;
  readonly epoch: number;
  /** That of the network when the transaction ran. */
  readonly protocolVersion: number;
  /** Of the recorded effects. */
  readonly effectsDigest: Digest;
  /** `null` if this node would not have run the transaction at all. */
  readonly trace: TransactionTrace | null;
  readonly differences: readonly Difference[];
}

function replayOn(
  { history, answers, questions, lookahead, client }: UpstreamChain,
  chain: Digest,
  digest: Digest,
): Replay {
  const record = history.transaction(digest);
  if (!record)
    throw client.failure(`has no transaction ${digest} up to checkpoint ${history.pinned.sequenceNumber}`);
  const { transaction, effects } = record;
  if (transaction.data.kind.kind !== 'ProgrammableTransaction')
    throw new StartError(
      `${digest} is a system transaction (${transaction.data.kind.kind}), which cannot be replayed`,
    );
  const error = effects.failure?.error;
  if (error?.kind === 'ExecutionCancelledDueToRandomnessUnavailable')
    throw new StartError(`${digest} was cancelled for lack of randomness, so it never ran`);

  lookahead.expect(epochQuestion(effects.epoch));
  const state = history.stateAfter(record.sequence);
  state.remote?.expect(namedObjects(transaction.data));
  const { protocolVersion, ...timing } = answers.ask(epochQuestion(effects.epoch));
  const facts = {
    digest,
    checkpoint: history.checkpointHolding(record.sequence)?.sequenceNumber ?? 0,
    epoch: effects.epoch,
    protocolVersion,
    effectsDigest: effectsDigest(effects),
  };
  const trace = new Tracer();
  let outcome: Outcome;
  try {
    // What validators check only when they sign has been settled, and perhaps on an earlier state.
    outcome = executeTransaction(state, { epoch: effects.epoch, chain, ...timing }, transaction, {
      simulate: true,
      mockGas: false,
      trace,
      congested: error && 'congestedObjects' in error ? error.congestedObjects : undefined,
    });
  } catch (thrown) {
    if (!(thrown instanceof TransactionRejected)) throw thrown;
    const difference = { subject: 'input checks', recorded: 'passed', replayed: rejectionText(thrown) };
    return { ...facts, trace: null, differences: [difference] };
  }
  // Where a digest differs, the object itself tells why, if the upstream still has it.
  const unlike = effects.changedObjects.flatMap((change) => {
    const [key, own] = [outputOf(change, effects), outcome.written.get(change.id)];
    return key && own && own.digest !== (change.output as { digest: Digest }).digest
      ? [questions.version(key.id, key.version)]
      : [];
  });
  const recorded = new Map(answers.askAll(unlike).flatMap((object) => (object ? [[object.id, object]] : [])));
  const replayed = new Map([...outcome.written].filter(([id]) => recorded.has(id)));
  return {
    ...facts,
    trace: describeTrace(state, trace, outcome),
    differences: differencesBetween(
      { effects, events: record.events, written: recorded },
      { ...outcome, written: replayed },
    ),
  };
}

/** Runs a recorded transaction on the state that it saw, and compares the effects. */
export async function replayTransaction(digest: Digest, options: UpstreamOptions): Promise<Replay> {
  const client = openClient(options);
  const pin = await pinChain(client, { ...options, transaction: digest });
  const upstream = new UpstreamChain(client, pin);
  return upstream.attempts().attempt(() => replayOn(upstream, pin.chain, digest));
}
