import { afterAll, beforeAll, expect, test } from 'vitest';
import { openInstance, serve } from '../../server/launch.js';
import { createMockNode } from '../../server/library/mock-node.js';
import { readOptions } from '../../server/options.js';
import type { ChainNode } from '../../src/node/node.js';
import { sdkFor, type TestNode } from '../support/node.js';
import { checkReply } from '../support/reply-schemas.js';
import { Dice } from './dice.js';

/** `npm run fuzz` sets these. Without them each fuzzer runs its own few rounds, always the same. */
const SECONDS = Number(process.env.FUZZ_SECONDS ?? 0);
/** Only the long run looks at the time. */
const HANG_MS = 10_000;
const SEED = Number(process.env.FUZZ_SEED ?? 1);

/** A node on a socket, and what its replies have shown to be wrong with it. */
export class Arena {
  node!: TestNode;
  /** For generators to find real objects and types, and to see whether anything was committed. */
  chain!: ChainNode;
  #internalErrors: Error[] = [];
  #findings = new Map<string, string>();
  #round = '';

  async open() {
    const settings = readOptions({ frozenClock: true, startTime: 1_700_000_000_000 });
    const instance = await openInstance(settings);
    const { close, endpoints } = await serve(instance, settings);
    const node = { ...createMockNode(instance, close), ...endpoints };
    this.node = { ...node, ...sdkFor(node.url, node.accounts) };
    this.chain = instance.node;
    this.chain.on('internalError', (error) => this.#internalErrors.push(error as Error));
  }

  /** Keeps the first input for each kind of fault, so that one run shows every kind. */
  report(fault: string, input: unknown) {
    const kind = fault.replace(/0x\w+|\w{40,}|\d+/g, '#').slice(0, 200);
    if (this.#findings.has(kind)) return;
    this.#findings.set(
      kind,
      `${this.#round}: ${fault.slice(0, 900)}\n${JSON.stringify(input)?.slice(0, 1500)}`,
    );
  }

  /** Sends one request by any transport, and reports internal errors and changes that it must not make. */
  async observe<Reply>(input: unknown, send: () => Promise<Reply>, mayChange = (_: Reply) => false) {
    const before = this.chain.ledger.head;
    const start = performance.now();
    const reply = await send();
    if (SECONDS && performance.now() - start > HANG_MS) this.report('The request hung', input);
    for (const error of this.#internalErrors.splice(0)) this.report(String(error.stack ?? error), input);
    if (this.chain.ledger.head !== before && !mayChange(reply)) this.report('The chain changed', input);
    return reply;
  }

  /** A JSON-RPC call. Only a write that succeeds may change the chain. */
  async call(method: string, ...params: unknown[]): Promise<{ result?: any; error?: any }> {
    const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method, params });
    const isWrite = method.startsWith('mock_') || method === 'sui_executeTransactionBlock';
    const reply = await this.observe(
      [method, ...params],
      async () => (await fetch(this.node.url, { method: 'POST', body })).json() as any,
      ({ error }) => isWrite && !error,
    );
    try {
      if (reply.error) expect(reply.error.message).toMatch(/\w/);
      else checkReply(method, reply.result);
    } catch (error) {
      this.report(`${method}: ${(error as Error).message}`, params);
    }
    return reply;
  }

  /** A call that a healthy node answers. */
  async mustAnswer(cause: unknown, method: string, ...params: unknown[]) {
    const { result, error } = await this.call(method, ...params);
    if (error) this.report(`${method} was refused: ${error.message}`, cause);
    return result;
  }

  /**
   * `round` says whether its input got past the first checks. Unless `leastAccepted` of them do, the test
   * fails, since a fuzzer that is always refused at the door proves nothing.
   */
  fuzz(name: string, { rounds, leastAccepted }: FuzzOptions, round: (dice: Dice) => Promise<unknown>) {
    test(name, { timeout: 600_000 + SECONDS * 1000 }, async () => {
      const start = this.chain.controls.snapshot();
      const deadline = Date.now() + SECONDS * 1000;
      let [done, accepted] = [0, 0];
      for (; done < rounds || Date.now() < deadline; done++) {
        this.#round = `Seed ${SEED}, round ${done}`;
        if (await round(new Dice(Math.imul(SEED, 0x632be5ab) ^ Math.imul(done, 0x2545f491)))) accepted++;
        if (done % 25 === 24) this.chain.controls.revert(start);
      }
      this.chain.controls.revert(start);
      if (SECONDS) console.log(`${name}: ${done} rounds, ${accepted} accepted`);
      const findings = [...this.#findings.values()].join('\n\n');
      this.#findings.clear();
      if (findings) throw new Error(findings);
      expect(accepted / done).toBeGreaterThanOrEqual(leastAccepted);
    });
  }
}

interface FuzzOptions {
  rounds: number;
  leastAccepted: number;
}

export function useArena() {
  const arena = new Arena();
  beforeAll(() => arena.open());
  afterAll(() => arena.node?.close());
  return arena;
}
