import type { ChainNode } from '../src/node/node.js';
import {
  JSON_HEADERS,
  jsonReply,
  lazyHandler,
  type Route,
  type Routes,
  type WireHandler,
} from './http/wire.js';
import { DROP, type JsonRpc } from './json-rpc/index.js';
import type { OriginCheck } from './origins.js';

function jsonRpcHandler(rpc: JsonRpc, checkOrigin: OriginCheck): WireHandler {
  return async ({ body, headers }) => {
    const reply = await rpc.handle(body.toString('utf8'), undefined, checkOrigin(headers.origin));
    if (reply === DROP) return 'drop';
    return reply === undefined
      ? { status: 204, headers: {} }
      : { status: 200, headers: JSON_HEADERS, body: reply };
  };
}

function healthReply({ chainId, health }: ChainNode): ReturnType<WireHandler> {
  const reason = health.findTrouble();
  return reason
    ? jsonReply(503, { status: 'failing', chainId, reason })
    : jsonReply(200, { status: 'ok', chainId });
}

/** The node as clients meet it. */
export interface Front {
  readonly fullNode: ChainNode;
  readonly indexer: ChainNode;
  readonly lagMs: number;
  guard(transport: 'jsonRpc' | 'faucet' | 'grpc' | 'graphql', handle: WireHandler): WireHandler;
}

export function createRoutes(
  node: ChainNode,
  rpc: JsonRpc,
  checkOrigin: OriginCheck,
  { fullNode, indexer, lagMs, guard }: Front = {
    fullNode: node,
    indexer: node,
    lagMs: 0,
    guard: (_, handle) => handle,
  },
): Routes {
  const faucet = guard(
    'faucet',
    lazyHandler(async () => (await import('./faucet.js')).createFaucet(node)),
  );
  const graphql = guard(
    'graphql',
    lazyHandler(async () => (await import('./graphql/index.js')).createGraphqlHandler(indexer, { lagMs })),
  );
  const explorer = lazyHandler(async () => (await import('./explorer/handler.js')).serveExplorer);
  const grpc = guard(
    'grpc',
    lazyHandler(async () => (await import('./grpc/index.js')).createGrpc(fullNode, checkOrigin)),
  );
  const zkLogin = lazyHandler(async () =>
    (await import('./zklogin/index.js')).createZkLoginHandler(checkOrigin),
  );
  const checkpoints = lazyHandler(async () =>
    (await import('./indexing/http-store.js')).createCheckpointStore(fullNode),
  );
  const coverage = lazyHandler(async () =>
    (await import('./coverage/handler.js')).createCoverageHandler(node, checkOrigin),
  );
  const jsonRpc = guard('jsonRpc', jsonRpcHandler(rpc, checkOrigin));
  const direct: Routes['direct'] = [
    { method: 'POST', path: '/', handle: jsonRpc },
    { method: 'GET', path: '/health', handle: () => healthReply(node) },
    { method: 'POST', path: /^\/(sui|grpc)\.[\w.]+\/\w+$/, handle: grpc },
    { method: 'POST', path: '/graphql', handle: graphql },
  ];
  const all: Route[] = [
    ...direct,
    { method: 'POST', path: /^\/(json-rpc|public)$/, handle: jsonRpc },
    { method: 'GET', path: /^\/(explorer\/(main\.js|style\.css|icon\.svg))?$/, handle: explorer },
    { method: 'GET', path: '/graphql/health', handle: graphql },
    { method: 'POST', path: /^(\/v[12])?\/gas$/, handle: faucet },
    { method: 'GET', path: /^\/v1\/status\/[^/]+$/, handle: faucet },
    {
      method: 'GET',
      path: /^\/zklogin\/(\.well-known\/openid-configuration|authorize|jwks|ping)$/,
      handle: zkLogin,
    },
    { method: 'POST', path: /^\/zklogin\/(token|get_salt|v1)$/, handle: zkLogin },
    { method: 'GET', path: /^\/checkpoints\//, handle: checkpoints },
    { method: 'GET', path: /^\/coverage(\/(lcov\.info)?)?$/, handle: coverage },
  ];
  const webSockets: Routes['webSockets'] = async () =>
    (await import('./json-rpc/websocket.js')).createWebSocketServer(fullNode, rpc, checkOrigin);
  return { direct, all, webSockets };
}
