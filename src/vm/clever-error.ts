import { isUtf8 } from 'node:buffer';
import { constantValue } from './bytecode/constants.js';
import type { CompiledModule, Constant } from './bytecode/module.js';
import { vectorToBytes } from './values.js';

/** What the compiler packs into the code of `abort EConstant`, or of an `assert!` without a code. */
export interface CleverError {
  readonly line: number;
  /** The `code` of `#[error(code = …)]`. */
  readonly errorCode: number | undefined;
  readonly constant:
    | {
        readonly name: string;
        /** Set for numbers, booleans, addresses and UTF-8 text. */
        readonly rendered: string | undefined;
        /** Whether `rendered` is the text of a `vector<u8>`. */
        readonly isText: boolean;
        /** The value in BCS. */
        readonly bytes: Uint8Array;
      }
    | undefined;
}

const WITHOUT_ERROR_CODE = 0b1000;
const WITH_ERROR_CODE = 0b1100;
const NO_CODE = 0xff;
const NO_VALUE = 0xffff;

function textOf(constant: Constant): string | undefined {
  if (constant.type.kind !== 'vector' || constant.type.element.kind !== 'u8') return undefined;
  const bytes = vectorToBytes(constantValue(constant) as number[]);
  return isUtf8(bytes) ? bytes.toString('utf8') : undefined;
}

/** `undefined` when `abortCode` is a plain number, or does not fit the constants of the aborting module. */
export function decodeCleverError(module: CompiledModule, abortCode: bigint): CleverError | undefined {
  const bits = (shift: bigint, width: number): number => Number(BigInt.asUintN(width, abortCode >> shift));
  const version = bits(60n, 4);
  const line = bits(32n, 16);
  if ((version !== WITHOUT_ERROR_CODE && version !== WITH_ERROR_CODE) || line === NO_VALUE) return undefined;
  const errorCode = version === WITH_ERROR_CODE && bits(48n, 8) !== NO_CODE ? bits(48n, 8) : undefined;
  const [nameIndex, valueIndex] = [bits(16n, 16), bits(0n, 16)];
  if (nameIndex === NO_VALUE && valueIndex === NO_VALUE) return { line, errorCode, constant: undefined };

  const nameConstant = module.constants[nameIndex];
  const value = module.constants[valueIndex];
  const name = nameConstant && textOf(nameConstant);
  if (name === undefined || !value) return undefined;
  const text = textOf(value);
  const rendered = value.type.kind === 'vector' ? text : String(constantValue(value));
  return { line, errorCode, constant: { name, rendered, isText: text !== undefined, bytes: value.data } };
}

export function describeCleverError({ line, errorCode, constant }: CleverError): string {
  const code = errorCode === undefined ? '' : ` (code ${errorCode})`;
  if (!constant) return `Aborted at line ${line}${code}`;
  const { name, rendered, isText } = constant;
  const value = rendered === undefined ? '' : `: ${isText ? JSON.stringify(rendered) : rendered}`;
  return `Aborted at line ${line} with ${name}${code}${value}`;
}
