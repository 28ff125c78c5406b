import {
  jsonReply,
  MAX_BODY_BYTES,
  type Route,
  type WireHandler,
  type WireReply,
  type WireRequest,
} from './wire.js';

export const BODY_TOO_LARGE: WireReply = jsonReply(413, {
  jsonrpc: '2.0',
  error: { code: -32007, message: 'Request is too big', data: `Exceeded max limit of ${MAX_BODY_BYTES}` },
  id: null,
});

function matches(route: Route, path: string): boolean {
  return typeof route.path === 'string' ? route.path === path : route.path.test(path);
}

export function findRoute(routes: readonly Route[], method: string, path: string): Route | undefined {
  return routes.find((route) => route.method === method && matches(route, path));
}

function preflight({ headers }: WireRequest): WireReply {
  return {
    status: 204,
    headers: {
      'access-control-allow-methods': 'GET, POST, OPTIONS',
      'access-control-allow-headers': String(headers['access-control-request-headers'] ?? '*'),
      'access-control-allow-private-network': 'true',
      'access-control-max-age': '86400',
    },
  };
}

/** Answers what no route serves: a CORS preflight, a wrong method or an unknown path. */
export function fallbackHandler(routes: readonly Route[]): WireHandler {
  return (request) => {
    if (request.method === 'OPTIONS') return preflight(request);
    const allowed = routes.filter((route) => matches(route, request.path)).map((route) => route.method);
    if (allowed.length === 0) return jsonReply(404, { error: `Nothing is served at ${request.path}` });
    const reply = jsonReply(405, {
      error: `${request.path} takes ${allowed.join(' or ')}, not ${request.method}`,
    });
    return { ...reply, headers: { ...reply.headers, allow: allowed.join(', ') } };
  };
}

/** Routing for HTTP/2 and for the library's `fetch`, neither of which express can serve. */
export function routingHandler(routes: readonly Route[]): WireHandler {
  const fallback = fallbackHandler(routes);
  return (request) => (findRoute(routes, request.method, request.path)?.handle ?? fallback)(request);
}
