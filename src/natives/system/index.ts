import type { NativeTable } from '../../vm/index.js';
import { validatorNatives } from './validator.js';

/** The natives of 0x3. */
export const systemNatives: NativeTable = { '0x3::validator': validatorNatives };
