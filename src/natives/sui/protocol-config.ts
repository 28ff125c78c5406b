import { featureFlags } from '../../types/protocol-config.js';
import { type NativeModule, vectorToBytes } from '../../vm/index.js';

let flags: Record<string, boolean> | undefined;

export const protocolConfigNatives: NativeModule = {
  /** Free of charge, and false for a name that is no flag. */
  is_feature_enabled(_call, name: number[]): boolean {
    flags ??= featureFlags();
    return flags[vectorToBytes(name).toString('utf8')] === true;
  },
};
