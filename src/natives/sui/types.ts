import type { NativeModule, RuntimeType } from '../../vm/index.js';
import { typeTagSize } from './type-costs.js';

const BASE_COST = 52;
const COST_PER_BYTE = 2;

/** The shape is enough: the verifier lets no code but `init` hold a value of such a type. */
export function isOneTimeWitness(type: RuntimeType): boolean {
  const handle = type.datatype?.definition.handle;
  return (
    handle !== undefined &&
    handle.name === handle.module.name.toUpperCase() &&
    type.typeArguments.length === 0 &&
    type.fields.length === 1 &&
    type.fields[0]?.type.kind === 'bool'
  );
}

export const typesNatives: NativeModule = {
  is_one_time_witness(call): boolean {
    const type = call.typeArgument();
    call.charge(BASE_COST + COST_PER_BYTE * (type.nodeCount + typeTagSize(type)));
    return isOneTimeWitness(type);
  },
};
