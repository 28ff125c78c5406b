// Kills a node on a data directory again and again, and checks its chain after each restart.
// Usage, after a build: npx tsx scripts/kill-rounds.ts [--kills N]

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { gunzipSync } from 'node:zlib';
import { HttpClient } from '../bench/support/client.js';
import { packagePath } from '../src/types/package-root.js';

const KILLS_PER_CHAIN = 10;
const KEPT_CHECKPOINTS = 3;
const SENDERS = 2;
const RECIPIENT = `0x${'ab'.repeat(32)}`;

const { values } = parseArgs({ options: { kills: { type: 'string', default: '1000' } } });
if (!/^[1-9]\d{0,8}$/.test(values.kills)) {
  console.error('--kills takes a whole number from 1 to 999999999');
  process.exit(2);
}

const totals = {
  kills: 0,
  withPruning: 0,
  whileStarting: 0,
  whileClosing: 0,
  answered: 0,
  unansweredButKept: 0,
};

interface Payment {
  readonly objectId: string;
  readonly digest: string;
}

/** One data directory. Every payment to the recipient is a coin of one MIST. */
class Chain {
  readonly #directory = mkdtempSync(join(tmpdir(), 'sui-mock-node-kills-'));
  readonly #flags = ['--port', '0', '--json', '--data-dir', this.#directory];
  readonly #prunes: boolean;
  #lastAnswered: Payment[] = [];
  #certain = 0;
  #unanswered = 0;

  /** The bits of `index` say whether it prunes, whether it ticks, and whether it begins in format 1. */
  constructor(readonly index: number) {
    this.#prunes = index % 2 === 1;
    if (this.#prunes) this.#flags.push('--keep-checkpoints', String(KEPT_CHECKPOINTS));
    if (index & 2) this.#flags.push('--checkpoint-interval-ms', '25');
    if (index & 4) {
      const sample = packagePath('test', 'persistence', 'format-1');
      copyFileSync(join(sample, 'format.json'), join(this.#directory, 'format.json'));
      writeFileSync(
        join(this.#directory, 'chain.mdb'),
        gunzipSync(readFileSync(join(sample, 'chain.mdb.gz'))),
      );
    }
  }

  async run(kills: number): Promise<void> {
    for (let round = 0; round <= kills; round++) {
      await this.#round(round === kills).catch((cause) => {
        throw new Error(`Round ${round} of chain ${this.index} failed; see ${this.#directory}`, { cause });
      });
    }
    totals.kills += kills;
    if (this.#prunes) totals.withPruning += kills;
    rmSync(this.#directory, { recursive: true });
  }

  async #round(onlyChecks: boolean): Promise<void> {
    const begun = performance.now();
    const child = spawn(process.execPath, [packagePath('dist', 'cli.js'), ...this.#flags], { env: {} });
    const exited = once(child, 'close');
    let log = '';
    child.stderr.on('data', (chunk) => {
      log += chunk;
    });
    const ready = once(createInterface(child.stdout), 'line');
    try {
      if (!onlyChecks && randomInt(10) === 0) {
        // The last part of a start is the one that writes.
        await Promise.race([ready, sleep(lastStartMs * (0.7 + randomInt(30) / 100))]);
        totals.whileStarting++;
        return;
      }
      const [line] = await Promise.race([ready, exited.then(() => [undefined])]);
      assert(line, `The node did not start: ${log}`);
      lastStartMs = performance.now() - begun;
      const clients = Array.from(
        { length: SENDERS },
        () => new HttpClient(Number(new URL(JSON.parse(line).url).port)),
      );
      await this.#check(clients[0] as HttpClient);
      if (!onlyChecks) await this.#payUntilKilled(clients, (signal) => child.kill(signal));
      for (const client of clients) client.close();
    } finally {
      child.kill('SIGKILL');
      await exited;
    }
    assert.doesNotMatch(log, /internal error/i);
  }

  async #payUntilKilled(
    clients: readonly HttpClient[],
    kill: (signal: NodeJS.Signals) => void,
  ): Promise<void> {
    const wanted = 1 + randomInt(8);
    let killing: Promise<void> | undefined;
    const killSoon = async (): Promise<void> => {
      if (randomInt(10) === 0) {
        totals.whileClosing++;
        kill('SIGTERM');
      }
      await sleep(randomInt(8));
      kill('SIGKILL');
    };
    const pay = async (client: HttpClient): Promise<void> => {
      for (;;) {
        this.#unanswered++;
        const payment = await client.call<Payment>('mock_fund', RECIPIENT, '1').catch((error) => {
          if (!killing) throw error;
        });
        if (!payment) return;
        this.#unanswered--;
        this.#certain++;
        totals.answered++;
        if (this.#lastAnswered.push(payment) >= wanted) killing ??= killSoon();
      }
    };
    await Promise.all(clients.map(pay));
    await killing;
  }

  async #check(client: HttpClient): Promise<void> {
    type Checkpoint = {
      sequenceNumber: string;
      networkTotalTransactions: string;
      digest: string;
      previousDigest?: string;
    };
    const balance = await client.call<{ totalBalance: string; coinObjectCount: number }>(
      'suix_getBalance',
      RECIPIENT,
    );
    const count = balance.coinObjectCount;
    assert.equal(balance.totalBalance, String(count));
    assert(count >= this.#certain, `${this.#certain - count} answered payments were lost`);
    assert(count <= this.#certain + this.#unanswered, 'There are more payments than were sent');
    for (const { objectId, digest } of this.#lastAnswered) {
      const options = { showPreviousTransaction: true };
      const { data } = await client.call<{ data?: { previousTransaction: string } }>(
        'sui_getObject',
        objectId,
        options,
      );
      assert.equal(data?.previousTransaction, digest);
      if (!this.#prunes) await client.call('sui_getTransactionBlock', digest);
    }

    const { data } = await client.call<{ data: Checkpoint[] }>('sui_getCheckpoints', null, 10, true);
    const [latest] = data as [Checkpoint];
    assert.equal(latest.networkTotalTransactions, await client.call('sui_getTotalTransactionBlocks'));
    assert.equal(
      data.length,
      Math.min(this.#prunes ? KEPT_CHECKPOINTS : 10, Number(latest.sequenceNumber) + 1),
    );
    for (const [index, older] of data.slice(1).entries())
      assert.equal(data[index]?.previousDigest, older.digest);

    totals.unansweredButKept += count - this.#certain;
    this.#certain = count;
    this.#unanswered = 0;
    this.#lastAnswered = [];
  }
}

let lastStartMs = 0;
let left = Number(values.kills);
let chains = 0;

async function work(): Promise<void> {
  while (left > 0) {
    const kills = Math.min(left, KILLS_PER_CHAIN);
    left -= kills;
    await new Chain(chains++).run(kills);
    console.error(`${totals.kills} kills`);
  }
}

await Promise.all(Array.from({ length: Math.min(availableParallelism(), 4) }, work));
console.log(
  `${totals.kills} kills, ${totals.withPruning} of them with pruning, ${totals.whileStarting} during a start and ${totals.whileClosing} during a close. ` +
    `None of ${totals.answered} answered transactions was lost; ${totals.unansweredButKept} more were stored but not answered.`,
);
