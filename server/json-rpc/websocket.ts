import { WebSocketServer } from 'ws';
import type { ChainNode } from '../../src/node/node.js';
import type { WebSockets } from '../http/wire.js';
import type { OriginCheck } from '../origins.js';
import type { JsonRpc } from './index.js';
import { SOCKET_LIMITS, type SocketLimits } from './limits.js';
import { Session } from './session.js';

export function createWebSocketServer(
  node: ChainNode,
  rpc: JsonRpc,
  checkOrigin: OriginCheck,
  overrides: Partial<SocketLimits> = {},
): WebSockets {
  const limits = { ...SOCKET_LIMITS, ...overrides };
  const server = new WebSocketServer({
    noServer: true,
    clientTracking: false,
    maxPayload: limits.messageBytes,
  });
  const sessions = new Set<Session>();
  const heartbeat = setInterval(() => {
    for (const session of sessions) session.checkAlive();
  }, limits.heartbeatMs).unref();

  return {
    handleUpgrade(request, socket, head) {
      server.handleUpgrade(request, socket, head, (webSocket) => {
        const refusal = checkOrigin(request.headers.origin);
        const handle: JsonRpc['handle'] = (body, subscriber) => rpc.handle(body, subscriber, refusal);
        const session = new Session({ node, rpc: { handle }, limits, webSocket, socket });
        sessions.add(session);
        webSocket.once('close', () => sessions.delete(session));
      });
    },
    close() {
      clearInterval(heartbeat);
      server.close();
      for (const session of sessions) session.shutDown();
    },
  };
}
