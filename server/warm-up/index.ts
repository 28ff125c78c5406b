import { setTimeout as sleep } from 'node:timers/promises';
import type { ChainNode } from '../../src/node/node.js';

/** A client that is at work sends its next request sooner than this. */
const QUIET_MS = 200;

/**
 * Loads and runs what a first transaction needs, a short step at a time and only while no request comes.
 * It gives up at the node's first transaction, since work warms a node too. Resolves to whether it finished.
 */
export async function warmUpWhenIdle(node: ChainNode, idleMs: () => number): Promise<boolean> {
  let isWanted = true;
  const stopListening = [
    node.on('close', () => {
      isWanted = false;
    }),
    node.on('transaction', ({ transaction }) => {
      isWanted &&= transaction.data.kind.kind !== 'ProgrammableTransaction';
    }),
  ];
  async function mayGoOn(): Promise<boolean> {
    do await sleep(Math.max(0, QUIET_MS - idleMs()), undefined, { ref: false });
    while (isWanted && idleMs() < QUIET_MS);
    return isWanted;
  }
  try {
    if (!(await mayGoOn())) return false;
    for await (const _ of (await import('./rehearsal.js')).rehearse()) {
      if (!(await mayGoOn())) return false;
    }
    return true;
  } finally {
    for (const stop of stopListening) stop();
  }
}
