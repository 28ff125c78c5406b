import { type LoginContext, MOCK_ISSUER, mockIssuerKey } from '../execution/index.js';
import { findJwk, type Jwk, type JwkId } from '../types/jwk.js';
import type { StateReader } from '../types/state.js';
import { readActiveJwks } from './system/index.js';

/**
 * The OpenID keys for one check of signatures: those under 0x7, and the standing ones, which the node knows
 * from the start. Those go on chain with their first transaction, so a chain without zkLogin never shows them.
 */
export class IssuerKeys implements LoginContext {
  /** The standing keys that were asked for and are not on chain yet. */
  readonly due: Jwk[] = [];

  constructor(
    readonly state: StateReader,
    readonly epoch: number,
    readonly mainnetOnly: boolean,
    readonly standing: readonly Jwk[],
  ) {}

  findKey(id: JwkId): Jwk | undefined {
    const known = findJwk(readActiveJwks(this.state), id) ?? findJwk(this.due, id);
    if (known) return known;
    const key = findJwk(id.iss === MOCK_ISSUER ? [mockIssuerKey()] : this.standing, id);
    if (key) this.due.push(key);
    return key;
  }
}
