import type { NativeTable } from '../vm/index.js';
import { cryptoNatives } from './crypto/index.js';
import { withMainnetSwitches } from './mainnet.js';
import { stdNatives } from './std/index.js';
import type { SuiHost } from './sui/host.js';
import { suiNatives } from './sui/index.js';
import { systemNatives } from './system/index.js';
import { withWorkEstimates } from './work-estimates.js';

/** Every native function. A call to one that is not here fails with a message that names it. */
export const NATIVES: NativeTable<SuiHost> = withMainnetSwitches({
  ...withWorkEstimates({ ...stdNatives, ...cryptoNatives, ...systemNatives }),
  ...suiNatives,
});
