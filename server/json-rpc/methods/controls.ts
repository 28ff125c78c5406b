import type { Status } from '../../../src/node/controls/index.js';
import type { ObjectRequest } from '../../../src/node/controls/set-object.js';
import { finalizeRegistration } from '../../../src/node/currency-registration.js';
import type { FaultRequest } from '../../../src/node/faults.js';
import { adviceOnCurrency } from '../../../src/queries/advice.js';
import { currencyId, pendingCurrency } from '../../../src/queries/currency.js';
import type { PublishedJwks } from '../../../src/types/jwk.js';
import { shortType } from '../../../src/types/type-tag.js';
import { readWhole } from '../../input/numbers.js';
import { invalidRequest } from '../errors.js';
import { addressOf, coinTypeOf, digestOf, type U64Input } from '../params.js';
import type { Methods } from './context.js';

function renderStatus({ chainId, epoch, checkpoint, timestampMs, forkedAtCheckpoint }: Status): object {
  return {
    chainId,
    epoch: String(epoch),
    checkpoint: String(checkpoint),
    timestampMs: String(timestampMs),
    forkedAtCheckpoint: forkedAtCheckpoint?.toString(),
  };
}

export const controlMethods: Methods = {
  mock_status: (_, { node }): object => renderStatus(node.controls.status()),
  mock_advanceEpoch: ({ count }: { count?: U64Input }, { node }): object =>
    renderStatus(node.controls.advanceEpoch(count)),
  mock_createCheckpoint: ({ count }: { count?: U64Input }, { node }): object =>
    renderStatus(node.controls.createCheckpoint(count)),
  mock_advanceClock: ({ milliseconds }: { milliseconds: U64Input }, { node }): object =>
    renderStatus(node.controls.advanceClock(milliseconds)),
  mock_setClock: ({ milliseconds }: { milliseconds: U64Input }, { node }): object =>
    renderStatus(node.controls.setClock(milliseconds)),
  mock_snapshot: (_, { node }): string => node.controls.snapshot(),
  mock_revert: ({ id }: { id: string }, { node }): object => renderStatus(node.controls.revert(id)),
  mock_reset: (_, { node }): object => renderStatus(node.controls.reset()),
  mock_setObject: ({ object }: { object: ObjectRequest }, { node }): object =>
    node.controls.setObject(object),
  mock_addJwk: ({ iss, jwk }: { iss: string; jwk: PublishedJwks }, { node }): object =>
    node.controls.addJwk(iss, jwk),
  mock_traceTransaction: ({ digest }: { digest: string }, { node }): object =>
    node.controls.traceTransaction(digestOf(digest)),

  mock_fund(
    { address, amount, coin_type }: { address: string; amount: U64Input; coin_type?: string },
    { node },
  ): object {
    return node.controls.fund(
      addressOf(address),
      readWhole(amount) ?? amount,
      coin_type === undefined ? undefined : coinTypeOf(coin_type),
    );
  },

  /** For a coin that is registered already, it changes nothing and tells the same. */
  mock_finalizeCurrency({ coin_type }: { coin_type: string }, { node, ledger }): object {
    const type = coinTypeOf(coin_type);
    const pending = pendingCurrency(ledger, type);
    if (pending) finalizeRegistration(node, node.faucetAddress, pending);
    const currency = ledger.getObject(currencyId(type));
    if (currency) return { objectId: currency.id, digest: currency.previousTransaction };
    const reason = adviceOnCurrency(ledger, type) ?? 'no package has made a currency of it';
    throw invalidRequest(`No Currency<${shortType(type)}> waits for registration: ${reason}`);
  },

  mock_deleteSnapshot({ id }: { id: string }, { node }): true {
    node.controls.deleteSnapshot(id);
    return true;
  },

  mock_impersonate({ address }: { address: string }, { node }): true {
    node.controls.impersonate(addressOf(address));
    return true;
  },

  mock_stopImpersonating({ address }: { address: string }, { node }): true {
    node.controls.stopImpersonating(addressOf(address));
    return true;
  },

  mock_injectFault({ fault }: { fault: FaultRequest }, { node }): true {
    node.faults.inject(fault);
    return true;
  },

  mock_clearFaults({ fault }: { fault?: string | { method: string } }, { node }): true {
    node.faults.clear(typeof fault === 'object' ? fault.method : fault);
    return true;
  },
};
