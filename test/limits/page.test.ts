import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as wire from '../../server/http/wire.js';
import { REQUEST_LIMITS, SOCKET_LIMITS } from '../../server/json-rpc/limits.js';
import { MAX_REPLY_BYTES } from '../../src/queries/reply-budget.js';
import { packagePath } from '../../src/types/package-root.js';
import { HOST_LIMITS } from '../../src/vm/index.js';

const lines = readFileSync(packagePath('docs/limits.md'), 'utf8').split('\n');
const size = (bytes: number) => `${bytes / 2 ** 20} MiB`;
const count = (number: number) => number.toLocaleString('en-US');

test.each([
  ['Body', size(wire.MAX_BODY_BYTES)],
  ['All bodies', size(wire.MAX_RECEIVING_BYTES)],
  ['Connections', count(wire.MAX_CONNECTIONS)],
  ['Open streams', count(wire.MAX_HTTP2_STREAMS)],
  ['Chain data', size(MAX_REPLY_BYTES)],
  ['Calls in a batch', count(REQUEST_LIMITS.batchSize)],
  ['Replies of a batch', size(REQUEST_LIMITS.batchReplyLength)],
  ['Nesting of parameters', count(REQUEST_LIMITS.jsonDepth)],
  ['Conditions', count(REQUEST_LIMITS.filterSize)],
  ['One message', size(SOCKET_LIMITS.messageBytes)],
  ['Subscriptions on a connection', count(SOCKET_LIMITS.subscriptions)],
  ['Unsent data', size(SOCKET_LIMITS.pauseAtBytes)],
  ['Items committed', count(SOCKET_LIMITS.lag)],
  ['Unread replies', size(SOCKET_LIMITS.closeAtBytes)],
  ['Calls held up', count(SOCKET_LIMITS.pendingMessages)],
  ['Time to answer', `${SOCKET_LIMITS.heartbeatMs / 1000} seconds`],
  ['Cryptography', `${HOST_LIMITS.workMicroseconds / 1e6} seconds`],
  ['Values built', size(HOST_LIMITS.valueBytes)],
])('the page of limits gives the one that holds: %s', (row, limit) => {
  expect(lines.find((line) => line.startsWith(`| ${row}`))).toContain(` ${limit}`);
});
