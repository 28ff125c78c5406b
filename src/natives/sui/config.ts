import { type ObjectId, SUI_FRAMEWORK } from '../../types/address.js';
import { typesEqual } from '../../types/type-tag.js';
import {
  abstractSize,
  deserializeValue,
  type MoveValue,
  type NativeCall,
  type RuntimeType,
  VmError,
} from '../../vm/index.js';
import type { SuiHost, SuiNatives } from './host.js';
import type { UidValue } from './object-values.js';
import { requireLayout } from './type-costs.js';

const BASE_COST = 100;
const COST_PER_BYTE = 40;
const BCS_SERIALIZATION_FAILURE = 2;

type Option<Value> = [vec: Value[]];
type SettingData = [newerEpoch: bigint, newer: Option<MoveValue>, older: Option<MoveValue>];
type SettingField = [id: UidValue, name: MoveValue, setting: [data: Option<SettingData>]];

function readData(
  { host, meter }: NativeCall<SuiHost>,
  config: ObjectId,
  id: ObjectId,
  type: RuntimeType,
): SettingData | undefined {
  const field = host.state.getObject(id);
  if (field?.kind !== 'move' || !typesEqual(field.type, type.tag)) return undefined;
  if (field.owner.kind !== 'object' || field.owner.address !== config) return undefined;
  const [, , [[data]]] = deserializeValue(type, field.contents, meter.host) as SettingField;
  return data[0];
}

/** Only a simulation without checks can pass type arguments that do not belong together. */
function checkIsSetting(field: RuntimeType, value: RuntimeType): void {
  const setting = field.is(SUI_FRAMEWORK, 'dynamic_field', 'Field') ? field.typeArguments[1] : undefined;
  if (setting?.is(SUI_FRAMEWORK, 'config', 'Setting') && setting.typeArguments[0] === value) return;
  throw new VmError('Unsupported', `Reading ${field} as a setting of ${value} is not supported`);
}

export const configNatives: SuiNatives = {
  /** Needs no input and leaves no mark in the effects: what it reads cannot change within an epoch. */
  read_setting_impl(call, config: ObjectId, fieldId: ObjectId, epoch: bigint): MoveValue {
    call.charge(BASE_COST);
    const fieldType = call.typeArgument();
    requireLayout(fieldType, BCS_SERIALIZATION_FAILURE);
    checkIsSetting(fieldType, call.typeArgument(3));
    const data = readData(call, config, fieldId, fieldType);
    const setting: Option<MoveValue> = data ? data[epoch > data[0] ? 1 : 2] : [[]];
    call.charge(COST_PER_BYTE * abstractSize(call.callee.returns[0]?.type as RuntimeType, setting));
    return setting;
  },
};
