import { featureFlags } from '../../types/protocol-config.js';
import { vectorToBytes } from '../../vm/index.js';
import type { SuiNatives } from './host.js';

const flagsByStrictness: Record<string, boolean>[] = [];

export const protocolConfigNatives: SuiNatives = {
  /** Free of charge, and false for a name that is no flag. */
  is_feature_enabled(call, name: number[]): boolean {
    const { isStrict = false } = call.host.context;
    flagsByStrictness[Number(isStrict)] ??= featureFlags(isStrict);
    return flagsByStrictness[Number(isStrict)]?.[vectorToBytes(name).toString('utf8')] === true;
  },
};
