import { toHtml } from '../../src/coverage/html.js';
import { toLcov } from '../../src/coverage/lcov.js';
import type { ChainNode } from '../../src/node/node.js';
import type { WireHandler, WireReply } from '../http/wire.js';
import { COVERAGE_IS_OFF } from '../json-rpc/methods/sources.js';
import type { OriginCheck } from '../origins.js';

function reply(status: number, type: 'plain' | 'html', body: string): WireReply {
  const headers = {
    'content-type': `text/${type}; charset=utf-8`,
    'cache-control': 'no-store',
    'x-content-type-options': 'nosniff',
  };
  return { status, headers, body };
}

export function createCoverageHandler({ coverage }: ChainNode, checkOrigin: OriginCheck): WireHandler {
  return ({ path, headers }) => {
    const refusal = checkOrigin(headers.origin);
    if (refusal) return reply(403, 'plain', `${refusal}\n`);
    if (!coverage) return reply(404, 'plain', `${COVERAGE_IS_OFF}\n`);
    return path.endsWith('.info')
      ? reply(200, 'plain', toLcov(coverage.files))
      : reply(200, 'html', toHtml(coverage.files));
  };
}
