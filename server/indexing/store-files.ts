// The files that Sui's indexer framework reads, from a folder or over HTTP.
import { compress, init } from '@bokuweb/zstd-wasm';
import type { LedgerReader } from '../../src/ledger/reader.js';
import type { Checkpoint } from '../../src/types/checkpoint.js';
import { checkpointProto, readCheckpointMask } from '../grpc/render/checkpoint.js';
import { Proto } from '../proto/messages.js';

const CHECKPOINT_NAME = /^(0|[1-9]\d{0,14})\.binpb\.zst$/;
const ZSTD_LEVEL = 3;

const STORED_FIELDS = readCheckpointMask({
  paths: [
    'sequence_number',
    'summary.bcs',
    'signature',
    'contents.bcs',
    'transactions.transaction.bcs',
    'transactions.effects.bcs',
    'transactions.effects.unchanged_loaded_runtime_objects',
    'transactions.events.bcs',
    'objects.objects.bcs',
  ],
});

/** Where indexers look for the tip, by file name. Each is made from the number of checkpoints to show. */
export const TIP_FILES: ReadonlyMap<string, (ledger: LedgerReader, count: number) => string> = new Map([
  [
    'epochs.json',
    (ledger: LedgerReader, count: number) =>
      JSON.stringify(
        ledger.epochEnds
          .slice(0)
          .map(({ sequenceNumber }) => sequenceNumber)
          .filter((sequenceNumber) => sequenceNumber < count),
      ),
  ],
  [
    '_metadata/watermark/checkpoint_blob.json',
    (_: LedgerReader, count: number) => JSON.stringify({ checkpoint_hi_inclusive: count - 1 }),
  ],
]);

let zstdReady: Promise<void> | undefined;

/** `checkpointFile` needs this to have finished. */
export function loadZstd(): Promise<void> {
  zstdReady ??= init();
  return zstdReady;
}

export function checkpointFileName(sequenceNumber: number): string {
  return `${sequenceNumber}.binpb.zst`;
}

export function checkpointNumberIn(fileName: string): number | undefined {
  return CHECKPOINT_NAME.test(fileName) ? Number.parseInt(fileName, 10) : undefined;
}

export function checkpointFile(ledger: LedgerReader, checkpoint: Checkpoint): Uint8Array {
  return compress(Proto.Checkpoint.toBinary(checkpointProto(ledger, checkpoint, STORED_FIELDS)), ZSTD_LEVEL);
}
