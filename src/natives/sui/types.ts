import type { NativeModule } from '../../vm/index.js';
import { typeTagSize } from './type-costs.js';

const BASE_COST = 52;
const COST_PER_BYTE = 2;

export const typesNatives: NativeModule = {
  /** The shape is enough: the verifier lets no code but `init` hold a value of such a type. */
  is_one_time_witness(call): boolean {
    const type = call.typeArgument();
    call.charge(BASE_COST + COST_PER_BYTE * (type.nodeCount + typeTagSize(type)));
    const handle = type.datatype?.definition.handle;
    return (
      handle !== undefined &&
      handle.name === handle.module.name.toUpperCase() &&
      type.typeArguments.length === 0 &&
      type.fields.length === 1 &&
      type.fields[0]?.type.kind === 'bool'
    );
  },
};
