import { executeSystemTransaction } from '../../execution/index.js';
import type { LedgerReader } from '../../ledger/reader.js';
import { AUTHENTICATOR_STATE_ID, SUI_FRAMEWORK } from '../../types/address.js';
import type { EpochContext } from '../../types/epoch.js';
import { type ActiveJwk, type Jwk, readActiveJwk, writeActiveJwk } from '../../types/jwk.js';
import type { Outcome } from '../../types/outcome.js';
import type { StateReader } from '../../types/state.js';
import { sealSystemTransaction } from '../../types/transaction-bcs.js';
import { ProgramBuilder } from '../program-builder.js';
import { fieldsOf, numberedFieldId, numberedFieldValue, systemObject } from './system-objects.js';

/** The OpenID keys under 0x7. */
export function readActiveJwks(state: StateReader): ActiveJwk[] {
  const version = fieldsOf(systemObject(state, AUTHENTICATOR_STATE_ID)).u64();
  const inner = numberedFieldValue(systemObject(state, numberedFieldId(AUTHENTICATOR_STATE_ID, version)));
  inner.u64();
  return inner.vector(readActiveJwk);
}

/** The framework's order of texts: the shorter first. */
function compareNames(left: string, right: string): number {
  return Buffer.byteLength(left) - Buffer.byteLength(right) || Buffer.from(left).compare(Buffer.from(right));
}

export function updateAuthenticatorState(
  state: LedgerReader,
  context: EpochContext,
  keys: readonly Jwk[],
): Outcome {
  const authenticator = systemObject(state, AUTHENTICATOR_STATE_ID);
  const { owner } = authenticator;
  const epoch = BigInt(context.epoch);
  const newActiveJwks = keys
    .map(({ iss, kid, kty, e, n, alg }) => ({ iss, kid, kty, e, n, alg, epoch }))
    .sort((left, right) => compareNames(left.iss, right.iss) || compareNames(left.kid, right.kid));
  const transaction = sealSystemTransaction({
    kind: 'AuthenticatorStateUpdate',
    epoch,
    // No consensus round exists, and this one is never used twice.
    round: BigInt(state.transactions.length),
    newActiveJwks,
    authenticatorInitialSharedVersion: owner.kind === 'shared' ? owner.initialSharedVersion : 0n,
  });
  const program = new ProgramBuilder();
  program.call(
    SUI_FRAMEWORK,
    'authenticator_state::update_authenticator_state',
    [],
    program.object(authenticator),
    program.pure((writer) => writer.vector(newActiveJwks, writeActiveJwk)),
  );
  return executeSystemTransaction(state, context, transaction, (session) => session.run(program));
}
