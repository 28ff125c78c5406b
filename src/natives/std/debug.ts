import { isUtf8 } from 'node:buffer';
import { MOVE_STDLIB, shortAddress } from '../../types/address.js';
import { shortType } from '../../types/type-tag.js';
import {
  abstractSize,
  type MoveValue,
  type NativeCall,
  type NativeModule,
  type RuntimeField,
  type RuntimeType,
  type RuntimeVariant,
  type Tracer,
  vectorToBytes,
} from '../../vm/index.js';

const BASE_COST = 52;
const INDENT = '  ';

function formatLines(open: string, lines: readonly string[], close: string, indent: string): string {
  return `${open}${lines.map((line) => `\n${indent}${INDENT}${line}`).join(',')}\n${indent}${close}`;
}

function formatFields(
  name: string,
  fields: readonly RuntimeField[],
  values: MoveValue[],
  indent: string,
): string {
  const lines = fields.map(
    (field, index) =>
      `${field.name}: ${formatValue(field.type, values[index] as MoveValue, indent + INDENT)}`,
  );
  return formatLines(`${name} {`, lines, '}', indent);
}

function formatVector(element: RuntimeType, values: MoveValue[], indent: string): string {
  if (values.length === 0) return '[]';
  if (element.kind === 'u8') return `0x${vectorToBytes(values as number[]).toString('hex')}`;
  const lines = values.map((value) => formatValue(element, value, indent + INDENT));
  const isNested = element.kind === 'vector' || element.datatype !== undefined;
  return isNested ? formatLines('[', lines, ']', indent) : `[ ${lines.join(', ')} ]`;
}

/** In the style of `sui move test`. */
function formatValue(type: RuntimeType, value: MoveValue, indent: string): string {
  const values = value as MoveValue[];
  if (type.is(MOVE_STDLIB, 'string', 'String') || type.is(MOVE_STDLIB, 'ascii', 'String')) {
    const bytes = vectorToBytes(values[0] as number[]);
    if (isUtf8(bytes)) return `"${bytes.toString('utf8').replace(/["\\]/g, '\\$&')}"`;
  }
  switch (type.kind) {
    case 'address':
      return `@${shortAddress(value as string)}`;
    case 'vector':
      return formatVector(type.element, values, indent);
    case 'struct':
      return formatFields(shortType(type.tag), type.fields, values, indent);
    case 'enum': {
      const { name, fields } = type.variants[values[0] as number] as RuntimeVariant;
      return formatFields(`${shortType(type.tag)}::${name}`, fields, values.slice(1), indent);
    }
    default:
      return String(value);
  }
}

type Printer = Pick<Tracer, 'print'>;

export function debugNativesPrintingTo<Host>(
  printerOf: (call: NativeCall<Host>) => Printer | undefined,
  valuePrefix = '',
): NativeModule<Host> {
  return {
    print(call, value: MoveValue): void {
      call.charge(BASE_COST);
      const type = call.typeArgument();
      printerOf(call)?.print((room) =>
        abstractSize(type, value) > room ? undefined : valuePrefix + formatValue(type, value, ''),
      );
    },

    print_stack_trace(call): void {
      call.charge(BASE_COST);
      printerOf(call)?.print(() => {
        const frames = (call.tracer?.stack ?? [])
          .slice(0, -1)
          .map(({ owner, definition: { handle } }, depth) => {
            return `${INDENT}[${depth}] ${shortAddress(owner.id)}::${handle.module.name}::${handle.name}`;
          });
        return ['Call Stack:', ...frames].join('\n');
      });
    },
  };
}

/** Silent on Sui, and here too unless the transaction is being traced. */
export const debugNatives: NativeModule = debugNativesPrintingTo(({ tracer }) => tracer);
