import type { ObjectRequest } from '../../../src/node/controls/set-object.js';
import type { FaultRequest } from '../../../src/node/faults.js';
import type { Status } from '../../../src/node/node.js';
import { addressOf, coinTypeOf, digestOf, type U64Input } from '../params.js';
import type { Methods } from './context.js';

function renderStatus({ chainId, epoch, checkpoint, timestampMs }: Status): object {
  return { chainId, epoch: String(epoch), checkpoint: String(checkpoint), timestampMs: String(timestampMs) };
}

export const controlMethods: Methods = {
  mock_status: (_, { node }): object => renderStatus(node.status()),
  mock_advanceEpoch: ({ count }: { count?: U64Input }, { node }): object =>
    renderStatus(node.advanceEpoch(count)),
  mock_createCheckpoint: ({ count }: { count?: U64Input }, { node }): object =>
    renderStatus(node.createCheckpoint(count)),
  mock_advanceClock: ({ milliseconds }: { milliseconds: U64Input }, { node }): object =>
    renderStatus(node.advanceClock(milliseconds)),
  mock_setClock: ({ milliseconds }: { milliseconds: U64Input }, { node }): object =>
    renderStatus(node.setClock(milliseconds)),
  mock_snapshot: (_, { node }): string => node.snapshot(),
  mock_revert: ({ id }: { id: string }, { node }): object => renderStatus(node.revert(id)),
  mock_reset: (_, { node }): object => renderStatus(node.reset()),
  mock_setObject: ({ object }: { object: ObjectRequest }, { node }): object => node.setObject(object),
  mock_traceTransaction: ({ digest }: { digest: string }, { node }): object =>
    node.traceTransaction(digestOf(digest)),

  mock_fund(
    { address, amount, coin_type }: { address: string; amount: U64Input; coin_type?: string },
    { node },
  ): object {
    return node.fund(addressOf(address), amount, coin_type === undefined ? undefined : coinTypeOf(coin_type));
  },

  mock_impersonate({ address }: { address: string }, { node }): true {
    node.impersonate(addressOf(address));
    return true;
  },

  mock_stopImpersonating({ address }: { address: string }, { node }): true {
    node.stopImpersonating(addressOf(address));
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
