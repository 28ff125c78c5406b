import assert from 'node:assert/strict';
import { on, once } from 'node:events';
import { WebSocket } from 'ws';
import { type Row, singleRow } from '../support/report.js';
import { millisecondsOf, range } from '../support/rounds.js';
import { loadLibrary, type Server, startNode } from '../support/servers.js';
import { Wallet, WORKLOAD_DIR, workloadCall } from '../support/wallet.js';

const SUBSCRIBERS = 1000;
const EVENTS = 200;
const DELIVERY_TIMEOUT_MS = 120_000;

async function subscribe(node: Server, type: string): Promise<WebSocket> {
  const socket = new WebSocket(`ws://127.0.0.1:${node.port}`);
  await once(socket, 'open');
  const params = [{ MoveEventType: type }];
  socket.send(JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'suix_subscribeEvent', params }));
  const [reply] = await once(socket, 'message');
  assert('result' in JSON.parse(String(reply)), String(reply));
  return socket;
}

/** Whether every event came, once and in order. */
async function getsEveryEvent(socket: WebSocket): Promise<boolean> {
  let expected = 0;
  try {
    for await (const [message] of on(socket, 'message', {
      signal: AbortSignal.timeout(DELIVERY_TIMEOUT_MS),
    })) {
      if (JSON.parse(String(message)).params.result.parsedJson.number !== String(expected)) break;
      if (++expected === EVENTS) break;
    }
  } catch (error) {
    if ((error as Error).name !== 'AbortError') throw error;
  }
  return expected === EVENTS;
}

export async function subscribers(): Promise<Row[]> {
  const node = await startNode();
  const wallet = await Wallet.open(node);
  const packageId = await wallet.publishWorkload(await (await loadLibrary()).buildPackage(WORKLOAD_DIR));
  const signed = range(EVENTS).map((number) => wallet.sign(workloadCall(packageId, 'ping', number)));
  const sockets: WebSocket[] = [];
  while (sockets.length < SUBSCRIBERS) sockets.push(await subscribe(node, `${packageId}::workload::Ping`));

  const deliveries = Promise.all(sockets.map(getsEveryEvent));
  const elapsed = await millisecondsOf(async () => {
    for (const transaction of signed) await wallet.send(transaction);
    await deliveries;
  });
  for (const socket of sockets) socket.terminate();
  const served = (await deliveries).filter(Boolean).length;
  return [
    singleRow(`Subscribers of 1,000 that got all ${EVENTS} events in order`, served, '', {
      atLeast: SUBSCRIBERS,
    }),
    singleRow('Notifications a second to those subscribers', (served * EVENTS * 1000) / elapsed),
  ];
}
