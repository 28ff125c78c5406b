import { EventEmitter, once } from 'node:events';
import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { packagePath } from '../../src/types/package-root.js';
import { useNode } from '../support/node.js';
import { useShowcase } from './showcase.js';

const node = useNode();
const showcase = useShowcase(node);
const guide = readFileSync(packagePath('docs/streaming.md'), 'utf8');

test("the guide's sample misses nothing across a broken connection", async () => {
  const news = new EventEmitter();
  class WatchedSocket extends WebSocket {
    constructor(url: string) {
      super(url);
      this.once('message', () => news.emit('subscribed', this));
    }
  }
  const source = /```js\r?\n(.*?)```/s
    .exec(guide)![1]
    .replace(/^import .*/, '')
    .replace('export function', 'return function');
  const followEvents = new Function('WebSocket', source)(WatchedSocket);

  const numbers: string[] = [];
  const stop = followEvents(node.wsUrl, { MoveEventType: showcase.type('Tick') }, ({ parsedJson }: any) => {
    numbers.push(parsedJson.number);
    news.emit(parsedJson.number);
  });
  onTestFinished(stop);
  const [socket] = await once(news, 'subscribed');
  await Promise.all([once(news, '1'), showcase.tick(0, 2)]);
  socket.terminate();
  await Promise.all([once(news, '3'), showcase.tick(2, 2)]);
  expect(numbers).toEqual(['0', '1', '2', '3']);
});
