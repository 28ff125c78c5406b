import { closeSync, fdatasyncSync, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { checkAnvilReceived, sendToAnvil, signAnvilTransfers } from '../support/anvil.js';
import { comparisonRow, type Row } from '../support/report.js';
import { interleave, millisecondsEach, range } from '../support/rounds.js';
import { type Server, scratchDirectory, startNode } from '../support/servers.js';
import { checkReceived, TRANSFER, Wallet } from '../support/wallet.js';

/** Few, since a slow disk takes many milliseconds for each. */
const PER_DISK_ROUND = 50;
const PLAN = { warmUp: 5, rounds: 9 };

/** A round gives transfers a second. */
type Round = () => Promise<number>;

export async function suiRound(node: Server, count: number): Promise<Round> {
  const wallet = await Wallet.open(node);
  let sent = 0;
  return async () => {
    const signed = range(count).map(() => wallet.sign(TRANSFER));
    const each = await millisecondsEach(signed, (transfer) => wallet.send(transfer));
    sent += count;
    await checkReceived(node, sent);
    return 1000 / each;
  };
}

export async function anvilRound(anvil: Server, count: number): Promise<Round> {
  let sent = 0;
  return async () => {
    const signed = await signAnvilTransfers(anvil, sent, count);
    const each = await millisecondsEach(signed, (raw) => sendToAnvil(anvil, raw));
    sent += count;
    await checkAnvilReceived(anvil, sent);
    return 1000 / each;
  };
}

/** Each transfer is on the disk before it is answered, so the disk's own pace is the yardstick. */
export async function disk(): Promise<Row[]> {
  const file = openSync(join(scratchDirectory(), 'pages'), 'w');
  const page = Buffer.alloc(4096, 1);
  const syncPage = async (): Promise<void> => {
    writeSync(file, page);
    fdatasyncSync(file);
  };
  const { ours, theirs } = await interleave(PLAN, {
    ours: await suiRound(await startNode('--data-dir', scratchDirectory()), PER_DISK_ROUND),
    theirs: async () => 1000 / (await millisecondsEach(range(PER_DISK_ROUND), syncPage)),
  });
  closeSync(file);
  const measure = 'Signed transfers a second with `--data-dir`';
  return [comparisonRow({ measure, ours, yardstick: 'synced 4 KiB writes', theirs })];
}
