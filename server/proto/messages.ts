import type { GrpcTypes } from '@mysten/sui/grpc';
import { decodeTyped, type Json, moveJson } from '../../src/queries/move-values.js';
import { compareText } from '../../src/queries/page.js';
import { QueryError } from '../../src/queries/query-error.js';
import { spendOnReply } from '../../src/queries/reply-budget.js';
import type { GasSummary } from '../../src/types/effects.js';
import type { ObjectRef } from '../../src/types/object.js';
import type { TypedBytes } from '../../src/types/outcome.js';
import type { StateReader } from '../../src/types/state.js';
import { canonicalType, formatType, type TypeTag } from '../../src/types/type-tag.js';

export { GrpcTypes as Proto } from '@mysten/sui/grpc';

/** The SDK exports Google's own messages only as the types of fields. */
export type ProtoValue = NonNullable<GrpcTypes.Event['json']>;
export type ProtoTimestamp = NonNullable<GrpcTypes.Epoch['start']>;

export const NO_VARIANT = { oneofKind: undefined } as const;

export function timestampProto(milliseconds: number | bigint): ProtoTimestamp {
  const time = BigInt(milliseconds);
  return { seconds: time / 1000n, nanos: Number(time % 1000n) * 1_000_000 };
}

export function bcsProto(name: string, value: Uint8Array): GrpcTypes.Bcs {
  spendOnReply(value.length);
  return { name, value };
}

export function typedBcsProto({ type, bytes }: TypedBytes): GrpcTypes.Bcs {
  return bcsProto(canonicalType(type), bytes);
}

export function referenceProto({ id, version, digest }: ObjectRef): GrpcTypes.ObjectReference {
  return { objectId: id, version, digest };
}

export function gasSummaryProto(gas: GasSummary): GrpcTypes.GasCostSummary {
  const { computationCost, storageCost, storageRebate, nonRefundableStorageFee } = gas;
  return { computationCost, storageCost, storageRebate, nonRefundableStorageFee };
}

/** Sui sends the fields of a struct sorted by name. */
export function valueProto(json: Json): ProtoValue {
  if (json === null) return { kind: { oneofKind: 'nullValue', nullValue: 0 } };
  if (typeof json === 'boolean') return { kind: { oneofKind: 'boolValue', boolValue: json } };
  if (typeof json === 'number') return { kind: { oneofKind: 'numberValue', numberValue: json } };
  if (typeof json === 'string') return { kind: { oneofKind: 'stringValue', stringValue: json } };
  if (Array.isArray(json))
    return { kind: { oneofKind: 'listValue', listValue: { values: json.map(valueProto) } } };
  const fields = Object.entries(json)
    .sort(([left], [right]) => compareText(left, right))
    .map(([name, field]): [string, ProtoValue] => [name, valueProto(field)]);
  return { kind: { oneofKind: 'structValue', structValue: { fields: Object.fromEntries(fields) } } };
}

/** As on Sui, a value that cannot be shown is left out, and the rest of the reply stands. */
export function moveValueProto(state: StateReader, value: TypedBytes): ProtoValue | undefined {
  spendOnReply(value.bytes.length);
  try {
    return valueProto(moveJson(decodeTyped(state, value)));
  } catch (error) {
    if (error instanceof QueryError) return undefined;
    throw error;
  }
}

/** Inside a transaction, and only there, Sui puts a space after each comma of a type. */
export function spacedType(type: TypeTag): string {
  return formatType(type, (address) => address, ', ');
}
