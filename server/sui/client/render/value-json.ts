import type { JsonValue } from '@protobuf-ts/runtime';
import type { ProtoValue } from '../../../proto/messages.js';

/** A Move value as gRPC sent it. */
export function valueJson(value: ProtoValue | undefined): JsonValue {
  const kind = value?.kind;
  switch (kind?.oneofKind) {
    case 'boolValue':
      return kind.boolValue;
    case 'numberValue':
      return kind.numberValue;
    case 'stringValue':
      return kind.stringValue;
    case 'listValue':
      return kind.listValue.values.map(valueJson);
    case 'structValue':
      return Object.fromEntries(
        Object.entries(kind.structValue.fields).map(([name, field]) => [name, valueJson(field)]),
      );
    default:
      return null;
  }
}
