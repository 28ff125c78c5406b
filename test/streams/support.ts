import { EventEmitter, once } from 'node:events';
import { expect, onTestFinished } from 'vitest';
import {
  type FollowOptions,
  followEvents,
  type Revert,
  type StreamedEvent,
} from '../../server/client/index.js';
import type { MockNode } from '../../server/index.js';
import { packagePath } from '../../src/types/package-root.js';

/** Every start has the same IDs, and the same commands give the same digests. */
export const COUNTER_CHAIN = {
  publish: [packagePath('fixtures/counter')],
  frozenClock: true,
  startTime: 2e12,
};

export const countedOn = (node: MockNode) => ({
  MoveEventType: `${node.packages.counter}::counter::Incremented`,
});

export async function increment(node: MockNode, times = 1, sender = node.accounts[0].address) {
  const { objectId } = await node.latestSharedObject('Counter');
  const moveCall = { target: `${node.packages.counter}::counter::increment`, arguments: [objectId, '0x6'] };
  return node.runAs(sender, { commands: Array(times).fill({ moveCall }) });
}

/** A reader that keeps what it was given, less what was withdrawn. */
export function startReader(url: string, filter: object, options: FollowOptions = {}) {
  const changes = new EventEmitter();
  const events: StreamedEvent[] = [];
  const reverts: Revert[] = [];
  const stream = followEvents(url, filter, {
    retryMs: 1,
    ...options,
    onRevert(revert) {
      const gone = events.splice(events.length - revert.withdrawn.length);
      expect(gone.map(({ id }) => id)).toEqual(revert.withdrawn);
      reverts.push(revert);
      changes.emit('change');
    },
  });
  const ended = (async () => {
    for await (const event of stream) {
      events.push(event);
      changes.emit('change');
    }
  })();
  const close = () => {
    stream.close();
    return ended;
  };
  onTestFinished(close);
  return {
    stream,
    events,
    reverts,
    close,
    values: () => events.map(({ parsedJson }: any) => Number(parsedJson.value)),
    async until(isMet: () => unknown) {
      while (!isMet()) await Promise.race([once(changes, 'change'), ended.then(() => expect.unreachable())]);
    },
  };
}
