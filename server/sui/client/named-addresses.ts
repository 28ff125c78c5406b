import {
  type Address,
  MOVE_STDLIB,
  parseAddress,
  SUI_FRAMEWORK,
  SUI_SYSTEM,
} from '../../../src/types/address.js';
import type { TypeTag } from '../../../src/types/type-tag.js';
import { parseTypeTag } from '../../../src/types/type-tag-parser.js';

/** The names that Sui's CLI knows without being told. */
export const NAMED_ADDRESSES: ReadonlyMap<string, Address> = new Map([
  ['std', MOVE_STDLIB],
  ['sui', SUI_FRAMEWORK],
  ['sui_system', SUI_SYSTEM],
  ['bridge', parseAddress('0xb') as Address],
  ['deepbook', parseAddress('0xdee9') as Address],
]);

export function typeWithNames(word: string): TypeTag {
  return parseTypeTag(word.replace(/(?<![\w:])\w+(?=::)/g, (name) => NAMED_ADDRESSES.get(name) ?? name));
}
