// Puts `--strict` and `--index-lag-ms` in front of the transports. A node with neither never loads this.
import type { ChainNode } from '../src/node/node.js';
import { Realism, type RealismOptions } from '../src/node/realism/index.js';
import type { WireHandler, WireReply } from './http/wire.js';
import type { Gate } from './json-rpc/index.js';
import { isControl } from './json-rpc/methods/index.js';
import { subscriptionMethods } from './json-rpc/methods/subscriptions.js';
import { checkStrictly } from './json-rpc/strict.js';
import type { Front } from './routes.js';

const JSON_RPC_TYPES = /^application\/json(; ?charset=utf-8)?$/i;
const FAUCET_TYPES = /^application\/([\w.-]+\+)?json\s*(;|$)/i;

const NOT_JSON: WireReply = {
  status: 415,
  headers: { 'content-type': 'text/plain' },
  body: 'Supplied content type is not allowed. Content-Type: application/json is required\n',
};

function takingOnly(types: RegExp, handle: WireHandler): WireHandler {
  return (request) =>
    request.method !== 'POST' || types.test(String(request.headers['content-type']))
      ? handle(request)
      : NOT_JSON;
}

function createGate(node: ChainNode, realism: Realism, isStrict: boolean): Gate {
  const { fullNode } = realism;
  const { ledger } = node;
  const chainLength = (): number => ledger.transactions.length + ledger.checkpoints.length;
  return {
    isStrict,
    answer: (handle) => realism.answer(handle),
    call(method, params, context, run) {
      const isOurs = isControl(method);
      if (isStrict && !isOurs) checkStrictly(method, params);
      const lags = !isOurs || Object.hasOwn(subscriptionMethods, method);
      const before = chainLength();
      const result = run(lags ? { ...context, node: fullNode, ledger: fullNode.ledger } : context);
      // Nobody waits for a control, and this request type asks the node to do the waiting.
      if (lags ? params.request_type === 'WaitForLocalExecution' : chainLength() !== before)
        realism.catchUp();
      return result;
    },
  };
}

export function createRealism(node: ChainNode, options: RealismOptions): { gate: Gate; front: Front } {
  const realism = new Realism(node, options);
  const { fullNode, indexer, lagMs } = realism;
  const isStrict = options.strict ?? false;
  return {
    gate: createGate(node, realism, isStrict),
    front: {
      fullNode,
      indexer,
      lagMs,
      guard(transport, handle) {
        if (!isStrict) return handle;
        if (transport === 'jsonRpc') return takingOnly(JSON_RPC_TYPES, handle);
        if (transport === 'faucet') return takingOnly(FAUCET_TYPES, handle);
        return (request) => realism.answer(() => handle(request));
      },
    },
  };
}
