import { createHash } from 'node:crypto';
import { executeSystemTransaction } from '../../execution/index.js';
import { RANDOM_ID, SUI_FRAMEWORK } from '../../types/address.js';
import { encodeBcs } from '../../types/bcs-writer.js';
import type { EpochContext } from '../../types/epoch.js';
import type { MoveObject } from '../../types/object.js';
import type { Outcome } from '../../types/outcome.js';
import type { StateReader } from '../../types/state.js';
import { sealSystemTransaction } from '../../types/transaction-bcs.js';
import { ProgramBuilder } from '../program-builder.js';
import { fieldsOf, openVersioned, systemObject } from './system-objects.js';

/** Rounds count from 0 in each epoch. */
function nextRound(state: StateReader, random: MoveObject, epoch: bigint): bigint {
  const inner = openVersioned(state, fieldsOf(random));
  inner.u64();
  const [lastEpoch, lastRound, lastBytes] = [inner.u64(), inner.u64(), inner.bytes()];
  return lastEpoch === epoch && lastBytes.length > 0 ? lastRound + 1n : 0n;
}

/** Gives 0x8 its next round. The bytes follow from the seed, so they are repeatable and not at all secret. */
export function updateRandomness(state: StateReader, context: EpochContext, seed: string): Outcome {
  const random = systemObject(state, RANDOM_ID);
  const epoch = BigInt(context.epoch);
  const round = nextRound(state, random, epoch);
  // As long as the BLS signature that Sui's validators produce.
  const randomBytes = createHash('sha384')
    .update(encodeBcs((writer) => writer.string(seed).string('randomness').u64(epoch).u64(round)))
    .digest();
  const transaction = sealSystemTransaction({
    kind: 'RandomnessStateUpdate',
    epoch,
    round,
    randomBytes,
    randomInitialSharedVersion: random.owner.kind === 'shared' ? random.owner.initialSharedVersion : 0n,
  });
  const program = new ProgramBuilder();
  program.call(
    SUI_FRAMEWORK,
    'random::update_randomness_state',
    [],
    program.object(random),
    program.u64(round),
    program.pure((writer) => writer.bytes(randomBytes)),
  );
  return executeSystemTransaction(state, context, transaction, (session) => session.run(program));
}
