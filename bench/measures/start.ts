import assert from 'node:assert/strict';
import { fetchClient } from '../support/client.js';
import { comparisonRow, type Row } from '../support/report.js';
import { interleave, median, millisecondsOf, range } from '../support/rounds.js';
import {
  freshInstall,
  loadLibrary,
  type Server,
  startAnvil,
  startBare,
  startNode,
} from '../support/servers.js';
import { checkReceived, payment, RECIPIENT, TRANSFER, TRANSFER_AMOUNT, Wallet } from '../support/wallet.js';

const PLAN = { warmUp: 2, rounds: 15 };
const OBJECTS = 100_000;
const OBJECTS_PER_PAYMENT = 500;

/** From spawning the process to the reply to its first call, which asks for the chain's identifier. */
async function timeToFirstReply(starting: Promise<Server>, method: string): Promise<number> {
  const server = await starting;
  const chain = await server.call<string>(method);
  const elapsed = performance.now() - server.spawnedAt;
  assert.match(chain, /^(0x)?[0-9a-f]+$/);
  await server.stop();
  return elapsed;
}

const anvilStart = (): Promise<number> => timeToFirstReply(startAnvil(), 'eth_chainId');

export async function start(): Promise<Row[]> {
  const startFresh = freshInstall();
  const { ours, fresh, bare, anvil } = await interleave(PLAN, {
    ours: () => timeToFirstReply(startNode(), 'sui_getChainIdentifier'),
    fresh: () => timeToFirstReply(startFresh(), 'sui_getChainIdentifier'),
    bare: () => timeToFirstReply(startBare('00000000'), 'sui_getChainIdentifier'),
    anvil: anvilStart,
  });
  const common = { measure: 'Process start to first reply', unit: 'ms', ours };
  return [
    comparisonRow({ ...common, yardstick: 'bare `node:http`', theirs: bare, target: { atMost: 1.7 } }),
    comparisonRow({ ...common, yardstick: 'Anvil', theirs: anvil }),
    comparisonRow({
      measure: 'The same, in the first run of an install',
      unit: 'ms',
      ours: fresh,
      yardstick: 'bare `node:http`',
      theirs: bare,
      target: { atMost: 1.7 },
    }),
  ];
}

export async function inProcess(): Promise<Row[]> {
  const { createNode } = await loadLibrary();
  const { ours, theirs } = await interleave(PLAN, {
    async ours() {
      const begun = performance.now();
      const node = await createNode();
      const chain = await fetchClient(node.fetch).call('sui_getChainIdentifier');
      const elapsed = performance.now() - begun;
      assert.equal(chain, node.chainId);
      await node.close();
      return elapsed;
    },
    theirs: anvilStart,
  });
  const measure = 'One more in-process node, to first reply';
  return [
    comparisonRow({ measure, unit: 'ms', ours, yardstick: "Anvil's start", theirs, target: { atMost: 0.2 } }),
  ];
}

export async function revert(): Promise<Row[]> {
  const node = await (await loadLibrary()).createNode();
  const client = fetchClient(node.fetch);
  const wallet = await Wallet.open(client);
  await wallet.fill(OBJECTS / OBJECTS_PER_PAYMENT, () =>
    payment(RECIPIENT, TRANSFER_AMOUNT, OBJECTS_PER_PAYMENT),
  );
  const snapshot = await node.snapshot();
  const revertWallet = wallet.snapshot();

  const revertOnce = async (): Promise<number> => {
    await wallet.fill(10, () => TRANSFER);
    await checkReceived(client, OBJECTS + 10);
    const elapsed = await millisecondsOf(() => node.revert(snapshot));
    revertWallet();
    await checkReceived(client, OBJECTS);
    return elapsed;
  };
  const { ours, theirs } = await interleave(PLAN, {
    // One revert is too short to stand for a round.
    async ours() {
      const times: number[] = [];
      for (const _ of range(10)) times.push(await revertOnce());
      return median(times);
    },
    theirs: anvilStart,
  });
  await node.close();
  const measure = 'Revert ten transactions among 100,000 objects';
  return [
    comparisonRow({
      measure,
      unit: 'ms',
      ours,
      yardstick: "Anvil's start",
      theirs,
      target: { atMost: 0.01 },
    }),
  ];
}
