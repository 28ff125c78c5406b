import assert from 'node:assert/strict';
import { cpSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { openInstance } from '../../server/launch.js';
import type { ChainNode } from '../../src/node/node.js';
import { addressToBytes } from '../../src/types/address.js';
import type { Program } from '../../src/types/transaction.js';
import { repeat } from '../support/long-chain.js';
import { longLifeRow, type Row, singleRow } from '../support/report.js';
import { type Server, scratchDirectory, startProbedNode } from '../support/servers.js';
import { checkReceived, RECIPIENT, TRANSFER } from '../support/wallet.js';

// These chains grow in this process. Only their restarts are those of the built command.

const TRANSFERS = 100_000;
const LONG_LIFE = 1_000_000;
const KEPT_CHECKPOINTS = 1000;
const EPOCHS_PER_HOUR = 1800;
const TICKS_PER_EPOCH = 10;

function retainedMegabytes(): number {
  setFlagsFromString('--expose-gc');
  runInNewContext('gc(); gc()');
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / 1e6;
}

async function secondsOf(server: Server, call: () => Promise<unknown>): Promise<number> {
  const before = await server.processorSeconds();
  await call();
  return (await server.processorSeconds()) - before;
}

export async function restart(): Promise<Row[]> {
  const dataDir = scratchDirectory();
  const { node } = await openInstance({ dataDir });
  repeat(node, TRANSFER, TRANSFERS);
  await node.close();

  const server = await startProbedNode('--data-dir', dataDir);
  const [ready, resident] = [await server.processorSeconds(), server.residentBytes];
  const firstList = await secondsOf(server, () => checkReceived(server, TRANSFERS));
  const query = { filter: { ToAddress: RECIPIENT } };
  const firstQuery = await secondsOf(server, () => server.call('suix_queryTransactionBlocks', query));
  return [
    singleRow('Processor time of a restart with 100,000 transfers', ready, 's', { atMost: 5 }),
    singleRow('Then, once, of the first balance or list of objects', firstList, 's'),
    singleRow('Then, once, of the first query of transactions by a filter', firstQuery, 's'),
    singleRow('Resident memory after that restart', resident / 1e6, 'MB'),
  ];
}

/** What 200 ms checkpoints and 2 s epochs do, without the waiting. */
function tick({ controls }: ChainNode, epochs: number): void {
  for (let epoch = 0; epoch < epochs; epoch++) {
    controls.createCheckpoint(TICKS_PER_EPOCH);
    controls.advanceClock(2000);
    controls.advanceEpoch();
  }
}

export async function idleHour(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const keepCheckpoints of [undefined, KEPT_CHECKPOINTS]) {
    const { node } = await openInstance({ keepCheckpoints, frozenClock: true });
    // Until the kept checkpoints are all there, and the code has been optimised.
    tick(node, EPOCHS_PER_HOUR / 4);
    const before = retainedMegabytes();
    tick(node, EPOCHS_PER_HOUR);
    const measure = `An idle hour of 200 ms checkpoints and 2 s epochs, ${keepCheckpoints ? 'with' : 'without'} pruning`;
    rows.push(singleRow(measure, retainedMegabytes() - before, 'MB'));
    await node.close();
  }
  return rows;
}

export async function longLife(): Promise<Row[]> {
  const dataDir = scratchDirectory();
  const { node } = await openInstance({ dataDir, keepCheckpoints: KEPT_CHECKPOINTS });
  const owner = addressToBytes(node.accounts[0]?.address ?? assert.fail());
  const passGasCoin: Program = {
    inputs: [{ kind: 'Pure', bytes: owner }],
    commands: [
      { kind: 'TransferObjects', objects: [{ kind: 'GasCoin' }], address: { kind: 'Input', index: 0 } },
    ],
  };

  async function figuresAfter(count: number): Promise<[measure: string, unit: string, value: number][]> {
    repeat(node, passGasCoin, count);
    const [retained, resident] = [retainedMegabytes(), process.memoryUsage.rss() / 1e6];
    // A copy of an open folder is what a kill would leave.
    const copy = scratchDirectory();
    cpSync(dataDir, copy, { recursive: true, filter: (path) => !path.endsWith('-lock') });
    const server = await startProbedNode('--data-dir', copy, '--keep-checkpoints', String(KEPT_CHECKPOINTS));
    const seconds = await server.processorSeconds();
    assert.equal(Number(await server.call('sui_getTotalTransactionBlocks')), node.ledger.transactions.length);
    await server.stop();
    return [
      ['Memory kept, after a full collection', 'MB', retained],
      ['Resident memory', 'MB', resident],
      ['Data directory', 'MB', statSync(join(dataDir, 'chain.mdb')).size / 1e6],
      ['Processor time of a restart', 's', seconds],
    ];
  }

  const early = await figuresAfter(TRANSFERS);
  const late = await figuresAfter(LONG_LIFE - TRANSFERS);
  await node.close();
  return early.map(([measure, unit, value], index) =>
    longLifeRow(measure, unit, value, late[index]?.[2] ?? Number.NaN),
  );
}
