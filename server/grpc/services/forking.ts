import { CLOCK_ID } from '../../../src/types/address.js';
import { Proto } from '../../proto/messages.js';
import type { Service } from '../service.js';

/** The controls of Sui's forking tool. A chain that is no fork counts as forked at its genesis. */
export const forkingService: Service = {
  type: Proto.ForkingService,
  handlers: {
    AdvanceClock({ durationMs = 1n }: Proto.AdvanceClockRequest, node): Proto.AdvanceClockResponse {
      const { timestampMs } = node.controls.advanceClock(durationMs);
      const txDigest = node.ledger.getObject(CLOCK_ID)?.previousTransaction ?? '';
      return { timestampMs: BigInt(timestampMs), txDigest };
    },

    AdvanceCheckpoint(_: Proto.AdvanceCheckpointRequest, node): Proto.AdvanceCheckpointResponse {
      node.controls.createCheckpoint();
      const { sequenceNumber, timestampMs } = node.ledger.latestCheckpoint;
      return { checkpointSequenceNumber: BigInt(sequenceNumber), timestampMs: BigInt(timestampMs) };
    },

    GetStatus(_: Proto.GetStatusRequest, node): Proto.GetStatusResponse {
      const { epoch, checkpoint, timestampMs } = node.controls.status();
      return {
        epoch: BigInt(epoch),
        checkpointSequenceNumber: BigInt(checkpoint),
        timestampMs: BigInt(timestampMs),
        forkedAtCheckpoint: BigInt(node.ledger.fork?.checkpoint.sequenceNumber ?? 0),
      };
    },
  },
};
