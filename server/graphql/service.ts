// What Sui's GraphQL service sends besides answers to queries.
import { randomUUID } from 'node:crypto';
import { PROTOCOL_RELEASE } from '../../src/types/protocol.js';
import { jsonReply, type WireReply, type WireRequest } from '../http/wire.js';

export function withServiceHeaders(reply: WireReply): WireReply {
  // Sui puts its commit after the dash. pysui cannot connect without the header.
  const headers = { 'x-sui-rpc-version': `${PROTOCOL_RELEASE}-mock`, 'x-sui-rpc-request-id': randomUUID() };
  return { ...reply, headers: { ...reply.headers, ...headers } };
}

/** `lagMs` is how far the indexes trail. Sui gives its newest checkpoint's age, but an idle chain here has no new ones. */
export function healthReply({ query }: WireRequest, lagMs: number): WireReply {
  const allowed = new URLSearchParams(query).get('max_checkpoint_lag_ms');
  if (allowed !== null && !/^\d+$/.test(allowed))
    return jsonReply(400, { error: 'max_checkpoint_lag_ms must be a whole number' });
  return allowed !== null && lagMs > Number(allowed)
    ? jsonReply(500, { checkpoint_lag_ms: lagMs, errors: ['Watermark lag is too high'] })
    : jsonReply(200, { checkpoint_lag_ms: lagMs });
}
