import type { ChainNode } from '../../../src/node/node.js';
import { readSystemState } from '../../../src/node/system/index.js';
import { readEpoch } from '../../../src/queries/epochs.js';
import { checkpointNumbered } from '../../../src/queries/history.js';
import type { ObjectId } from '../../../src/types/address.js';
import type { Checkpoint } from '../../../src/types/checkpoint.js';
import type { Digest } from '../../../src/types/digest.js';
import { isLive } from '../../../src/types/object.js';
import { readAddress, readDigest } from '../../proto/fields.js';
import { Proto, timestampProto } from '../../proto/messages.js';
import { objectProto } from '../../proto/object.js';
import { ReadMask } from '../../proto/read-mask.js';
import { invalidArgument, notFound, StatusError } from '../../proto/status.js';
import { type StatusProto, statusProto } from '../framing.js';
import { list } from '../list.js';
import { checkpointProto, readCheckpointMask } from '../render/checkpoint.js';
import { epochProto } from '../render/epoch.js';
import { readTransactionMask, recordProto } from '../render/executed.js';
import { chainName, firstCheckpointWithObjects, SERVER_NAME } from '../server-info.js';
import type { Frames, Service } from '../service.js';
import { checkpointTimeline, eventTimeline, transactionTimeline } from '../timelines.js';

const MAX_OBJECTS = 1000;
const MAX_TRANSACTIONS = 200;
const OBJECT_PATHS = ['object_id', 'version', 'digest'];
const EPOCH_PATHS = [
  'epoch',
  'first_checkpoint',
  'last_checkpoint',
  'start',
  'end',
  'reference_gas_price',
  'protocol_config.protocol_version',
];

function checkBatch(requests: readonly unknown[], limit: number): void {
  if (requests.length > limit) throw invalidArgument(`number of batch requests exceed limit of ${limit}`);
}

/** In a batch, an item that cannot be given does not fail the others. */
function resultOf<Found>(find: () => Found): { result: Found | { oneofKind: 'error'; error: StatusProto } } {
  try {
    return { result: find() };
  } catch (error) {
    if (!(error instanceof StatusError)) throw error;
    return { result: { oneofKind: 'error', error: statusProto(error) } };
  }
}

function getObject(node: ChainNode, id: ObjectId, version: bigint | undefined, mask: ReadMask): Proto.Object {
  const object = version === undefined ? node.readObject(id) : node.ledger.objectAt(id, version);
  if (isLive(object)) return objectProto(node.ledger, object, mask);
  throw notFound(`Object ${id}${version === undefined ? '' : ` with version ${version}`} not found`);
}

/** On Sui a transaction that is found has a checkpoint, so one that waits for a tick gets it now. */
function getTransaction(node: ChainNode, digest: Digest, mask: ReadMask): Proto.ExecutedTransaction {
  const { ledger } = node;
  const record = ledger.getTransaction(digest);
  if (!record) throw notFound(`Transaction ${digest} not found`);
  if (!ledger.checkpointOf(record)) node.sealPending();
  return recordProto(ledger, record, mask);
}

function findCheckpoint({ ledger }: ChainNode, { checkpointId }: Proto.GetCheckpointRequest): Checkpoint {
  if (checkpointId.oneofKind === undefined) return ledger.latestCheckpoint;
  const key =
    checkpointId.oneofKind === 'digest'
      ? readDigest('digest', checkpointId.digest)
      : checkpointId.sequenceNumber;
  const checkpoint =
    typeof key === 'string' ? ledger.getCheckpointByDigest(key) : checkpointNumbered(ledger, Number(key));
  if (!checkpoint) throw notFound(`Checkpoint ${key} not found`);
  return checkpoint;
}

export const ledgerService: Service = {
  type: Proto.LedgerService,
  handlers: {
    GetServiceInfo(_: Proto.GetServiceInfoRequest, { epoch, ledger, chainId }): Proto.GetServiceInfoResponse {
      const latest = ledger.latestCheckpoint;
      return {
        chainId: epoch.chain,
        chain: chainName({ chainId }),
        epoch: BigInt(latest.epoch),
        checkpointHeight: BigInt(latest.sequenceNumber),
        timestamp: timestampProto(latest.timestampMs),
        lowestAvailableCheckpoint: BigInt(ledger.checkpoints.first),
        lowestAvailableCheckpointObjects: BigInt(firstCheckpointWithObjects({ epoch, ledger })),
        server: SERVER_NAME,
      };
    },

    GetObject({ objectId, version, readMask }: Proto.GetObjectRequest, node): Proto.GetObjectResponse {
      const mask = ReadMask.read(Proto.Object, readMask, OBJECT_PATHS);
      return { object: getObject(node, readAddress('requests[0].object_id', objectId), version, mask) };
    },

    BatchGetObjects(
      { requests, readMask }: Proto.BatchGetObjectsRequest,
      node,
    ): Proto.BatchGetObjectsResponse {
      checkBatch(requests, MAX_OBJECTS);
      const mask = ReadMask.read(Proto.Object, readMask, OBJECT_PATHS);
      const wanted = requests.map(({ objectId, version }, index) => ({
        id: readAddress(`requests[${index}].object_id`, objectId),
        version,
      }));
      return {
        objects: wanted.map(({ id, version }) =>
          resultOf(() => ({ oneofKind: 'object' as const, object: getObject(node, id, version, mask) })),
        ),
      };
    },

    GetTransaction({ digest, readMask }: Proto.GetTransactionRequest, node): Proto.GetTransactionResponse {
      return {
        transaction: getTransaction(node, readDigest('digest', digest), readTransactionMask(readMask)),
      };
    },

    BatchGetTransactions(
      request: Proto.BatchGetTransactionsRequest,
      node,
    ): Proto.BatchGetTransactionsResponse {
      const mask = readTransactionMask(request.readMask);
      checkBatch(request.digests, MAX_TRANSACTIONS);
      return {
        transactions: request.digests.map((digest, index) =>
          resultOf(() => ({
            oneofKind: 'transaction' as const,
            transaction: getTransaction(node, readDigest(`digests[${index}]`, digest), mask),
          })),
        ),
      };
    },

    GetCheckpoint(request: Proto.GetCheckpointRequest, node): Proto.GetCheckpointResponse {
      const mask = readCheckpointMask(request.readMask);
      return { checkpoint: checkpointProto(node.ledger, findCheckpoint(node, request), mask) };
    },

    GetEpoch(request: Proto.GetEpochRequest, node): Proto.GetEpochResponse {
      const mask = ReadMask.read(Proto.Epoch, request.readMask, EPOCH_PATHS);
      const info = readEpoch(node.ledger, Number(request.epoch ?? node.epoch.epoch));
      if (!info) throw notFound(`Epoch ${request.epoch} not found`);
      // The current epoch shows the system state as it is now; a past one, as it was at its start.
      const system = info.lastCheckpoint ? info.system : readSystemState(node.ledger);
      return { epoch: epochProto({ ...info, system }, mask, node.epoch.isStrict) };
    },

    ListCheckpoints: (
      request: Proto.ListCheckpointsRequest,
      { ledger },
    ): Frames<Proto.ListCheckpointsResponse> => list(ledger, checkpointTimeline(ledger, request), request),

    ListTransactions(request: Proto.ListTransactionsRequest, node): Frames<Proto.ListTransactionsResponse> {
      node.sealPending();
      return list(node.ledger, transactionTimeline(node.ledger, request), request);
    },

    ListEvents(request: Proto.ListEventsRequest, node): Frames<Proto.ListEventsResponse> {
      node.sealPending();
      return list(node.ledger, eventTimeline(node.ledger, request), request);
    },
  },
};
