import type { Address, ObjectId } from '../../types/address.js';
import { freshObjectId } from '../../types/object-id.js';
import { moveAbort, VmError, vectorToBytes } from '../../vm/index.js';
import type { TestNatives } from './test-host.js';

const REPLACE_COST = 30;
const ID_COST = 52;
const NO_IDS_CREATED = 1;

export const txContextTestNatives: TestNatives = {
  replace(
    call,
    sender: Address,
    digest: number[],
    epoch: bigint,
    epochTimestampMs: bigint,
    idsCreated: bigint,
    referenceGasPrice: bigint,
    gasPrice: bigint,
    gasBudget: bigint,
    [sponsor]: Address[],
  ): void {
    call.charge(REPLACE_COST);
    if (idsCreated > 2n ** 52n) {
      throw new VmError(
        'Unsupported',
        `A context that has created ${idsCreated} IDs is not supported, only up to 2^52`,
      );
    }
    const gas = { referenceGasPrice, gasPrice, gasBudget, sponsor };
    call.host.context = {
      ...gas,
      sender,
      digest: vectorToBytes(digest),
      epoch,
      epochTimestampMs,
      idsCreated: Number(idsCreated),
    };
  },

  last_created_id(call): ObjectId {
    call.charge(ID_COST);
    const { digest, idsCreated } = call.host.context;
    if (idsCreated === 0) throw moveAbort(NO_IDS_CREATED);
    const id = freshObjectId(digest, idsCreated - 1);
    // As on Sui, even if it has been deleted since.
    call.host.objects.recordNewId(id);
    return id;
  },
};
