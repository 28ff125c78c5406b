import { ownPart } from '../../src/ledger/reader.js';
import type { ChainNode } from '../../src/node/node.js';
import { checkpointNumbered } from '../../src/queries/history.js';
import { JSON_HEADERS, jsonReply, type WireHandler } from '../http/wire.js';
import { checkpointFile, checkpointNumberIn, loadZstd, TIP_FILES } from './store-files.js';

const ROOT = '/checkpoints/';
/** A revert gives a name to another file. */
const NOT_KEPT = { 'cache-control': 'no-store' };

export async function createCheckpointStore(node: ChainNode): Promise<WireHandler> {
  await loadZstd();
  const ledger = ownPart(node.ledger);
  return async ({ path }) => {
    const name = path.slice(ROOT.length);
    const { checkpoints } = ledger;
    const tipFile = TIP_FILES.get(name);
    if (tipFile)
      return {
        status: 200,
        headers: { ...JSON_HEADERS, ...NOT_KEPT },
        body: tipFile(ledger, checkpoints.length),
      };

    const sequenceNumber = checkpointNumberIn(name);
    if (sequenceNumber === undefined) {
      const names = ['<number>.binpb.zst', ...TIP_FILES.keys()].join(', ');
      return jsonReply(404, { error: `The files under ${ROOT} are ${names}` });
    }
    // To an indexer, 404 means that it should wait.
    const checkpoint = checkpointNumbered(ledger, sequenceNumber);
    if (!checkpoint && sequenceNumber < checkpoints.first)
      return jsonReply(410, {
        error: `Checkpoint ${sequenceNumber} is not kept; the oldest is ${checkpoints.first}`,
      });
    if (!checkpoint)
      return jsonReply(404, {
        error: `There is no checkpoint ${sequenceNumber} yet; the latest is ${checkpoints.length - 1}`,
      });
    const headers = { 'content-type': 'application/zstd', ...NOT_KEPT };
    return { status: 200, headers, body: await node.attempt(() => checkpointFile(node.ledger, checkpoint)) };
  };
}
