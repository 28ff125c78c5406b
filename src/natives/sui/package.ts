import type { ObjectId } from '../../types/address.js';
import { packageSize } from '../../types/package-size.js';
import { moveAbort } from '../../vm/index.js';
import type { SuiNatives } from './host.js';

const BASE_COST = 52;
const COST_PER_BYTE = 15;
const INVALID_PACKAGE_VERSION = 6;

export const packageNatives: SuiNatives = {
  original_package_id_impl(call, id: ObjectId, version: bigint): ObjectId {
    call.charge(BASE_COST);
    const object = call.host.state.getObject(id);
    if (object?.kind !== 'package' || object.version !== version) throw moveAbort(INVALID_PACKAGE_VERSION);
    call.charge(COST_PER_BYTE * packageSize(object));
    return call.host.packages.getPackage(id).originalId;
  },
};
