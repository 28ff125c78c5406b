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

export function createRoutes(node: ChainNode, rpc: JsonRpc, checkOrigin: OriginCheck): Routes {
  const faucet = lazyHandler(async () => (await import('./faucet.js')).createFaucet(node));
  const graphql = lazyHandler(async () => (await import('./graphql/index.js')).createGraphqlHandler(node));
  const explorer = lazyHandler(async () => (await import('./explorer/handler.js')).serveExplorer);
  const grpc = lazyHandler(async () => (await import('./grpc/index.js')).createGrpc(node, checkOrigin));
  const jsonRpc = jsonRpcHandler(rpc, checkOrigin);
  const direct: Routes['direct'] = [
    { method: 'POST', path: '/', handle: jsonRpc },
    { method: 'GET', path: '/health', handle: () => healthReply(node) },
  ];
  const all: Route[] = [
    ...direct,
    { method: 'POST', path: /^\/(json-rpc|public)$/, handle: jsonRpc },
    { method: 'POST', path: /^\/(sui|grpc)\.[\w.]+\/\w+$/, handle: grpc },
    { method: 'GET', path: /^\/(explorer\/(main\.js|style\.css|icon\.svg))?$/, handle: explorer },
    { method: 'POST', path: '/graphql', handle: graphql },
    { method: 'GET', path: '/graphql/health', handle: graphql },
    { method: 'POST', path: /^(\/v[12])?\/gas$/, handle: faucet },
    { method: 'GET', path: /^\/v1\/status\/[^/]+$/, handle: faucet },
  ];
  const webSockets: Routes['webSockets'] = async () =>
    (await import('./json-rpc/websocket.js')).createWebSocketServer(node, rpc, checkOrigin);
  return { direct, all, webSockets };
}
