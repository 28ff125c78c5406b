import type { ObjectId } from '../../types/address.js';
import { freshObjectId } from '../../types/object-id.js';
import { type MoveValue, type NativeFunction, vectorToBytes } from '../../vm/index.js';
import { newObjectId, type SuiHost, type SuiNatives } from './host.js';
import type { TransactionContext } from './transaction-context.js';

const READ_COST = 30;
const ID_COST = 52;

function reader(read: (context: TransactionContext) => MoveValue): NativeFunction<SuiHost> {
  return (call) => {
    call.charge(READ_COST);
    return read(call.host.context);
  };
}

export const txContextNatives: SuiNatives = {
  native_sender: reader(({ sender }) => sender),
  native_sponsor: reader(({ sponsor }) => (sponsor === undefined ? [] : [sponsor])),
  native_epoch: reader(({ epoch }) => epoch),
  native_epoch_timestamp_ms: reader(({ epochTimestampMs }) => epochTimestampMs),
  native_rgp: reader(({ referenceGasPrice }) => referenceGasPrice),
  native_gas_price: reader(({ gasPrice }) => gasPrice),
  native_gas_budget: reader(({ gasBudget }) => gasBudget),
  native_ids_created: reader(({ idsCreated }) => BigInt(idsCreated)),
  fresh_id(call): ObjectId {
    call.charge(ID_COST);
    return newObjectId(call.host);
  },
  derive_id(call, digest: number[], index: bigint): ObjectId {
    call.charge(ID_COST);
    const id = freshObjectId(vectorToBytes(digest), index);
    call.host.objects.recordNewId(id);
    return id;
  },
};
