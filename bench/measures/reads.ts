import assert from 'node:assert/strict';
import type { Call } from '../support/client.js';
import { comparisonRow, type Row } from '../support/report.js';
import { interleave, millisecondsEach, range } from '../support/rounds.js';
import { type Server, startBare, startNode } from '../support/servers.js';
import { TRANSFER, TRANSFER_AMOUNT, Wallet } from '../support/wallet.js';

const PER_ROUND = 2000;

interface CoinReply {
  readonly data: { readonly content: { readonly fields: { readonly balance: string } } };
}

export async function reads(): Promise<Row[]> {
  const node = await startNode();
  const wallet = await Wallet.open(node);
  const { created } = await wallet.send(wallet.sign(TRANSFER));
  const options = { showType: true, showOwner: true, showContent: true };
  const read: Call = ['sui_getObject', created?.[0]?.reference.objectId, options];
  const bare = await startBare(await node.call(...read));

  const round = async (server: Server): Promise<number> => {
    const each = await millisecondsEach(range(PER_ROUND), async () => {
      const { data } = await server.call<CoinReply>(...read);
      assert.equal(data.content.fields.balance, String(TRANSFER_AMOUNT));
    });
    return 1000 / each;
  };
  const { ours, theirs } = await interleave(
    { warmUp: 3, rounds: 9 },
    { ours: () => round(node), theirs: () => round(bare) },
  );
  const measure = 'Object reads a second';
  return [comparisonRow({ measure, ours, yardstick: 'bare `node:http`', theirs, target: { atLeast: 0.6 } })];
}
