import type { NativeTable } from '../../vm/index.js';
import { bcsNatives } from './bcs.js';
import { debugNatives } from './debug.js';
import { hashNatives } from './hash.js';
import { stringNatives } from './string.js';
import { typeNameNatives } from './type-name.js';
import { vectorNatives } from './vector.js';

/** The natives of 0x1. They need nothing of the host, so they fit in any table. */
export const stdNatives: NativeTable = {
  '0x1::bcs': bcsNatives,
  '0x1::debug': debugNatives,
  '0x1::hash': hashNatives,
  '0x1::string': stringNatives,
  '0x1::type_name': typeNameNatives,
  '0x1::vector': vectorNatives,
};
