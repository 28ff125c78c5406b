import { parse, stringify } from 'yaml';
import { messageOf } from '../../../src/toolchain/support/errors.js';
import { type Address, parseAddress } from '../../../src/types/address.js';
import { MIST_PER_SUI } from '../../../src/types/framework-types.js';
import { PROTOCOL_VERSION } from '../../../src/types/protocol.js';
import { u64 } from '../command-line/values.js';
import { readIfPresent, writePrivately } from '../config/files.js';
import { SuiError } from '../errors.js';
import { epochDuration, noteIdleFlag } from './arguments.js';

// The file of `sui genesis --write-config` and `--from-config`, in Sui's format.

export const GENESIS_EPOCH_MS = 24 * 60 * 60 * 1000;
export const DEFAULT_COINS: readonly bigint[] = new Array<bigint>(5).fill(30_000_000n * MIST_PER_SUI);

/** Without an address, genesis makes a key for it. */
export interface GenesisAccount {
  readonly address?: Address;
  readonly gas_amounts: readonly bigint[];
}

export interface GenesisConfig {
  readonly epochDurationMs: number;
  readonly accounts: readonly GenesisAccount[];
}

/** What every chain of ours has. */
const FIXED_PARAMETERS = {
  protocol_version: PROTOCOL_VERSION,
  stake_subsidy_start_epoch: 0,
  stake_subsidy_initial_distribution_amount: 1_000_000n * MIST_PER_SUI,
  stake_subsidy_period_length: 10,
  stake_subsidy_decrease_rate: 1000,
};

export function writeGenesisConfig(file: string, { epochDurationMs, accounts }: GenesisConfig): void {
  const parameters = {
    chain_start_timestamp_ms: Date.now(),
    allow_insertion_of_extra_objects: true,
    epoch_duration_ms: epochDurationMs,
    ...FIXED_PARAMETERS,
  };
  const config = { ssfn_config_info: null, validator_config_info: null, parameters, accounts };
  writePrivately(file, stringify(config, { nullStr: '~', aliasDuplicateObjects: false }));
}

/** `list` comes from YAML that was read as text only, which keeps every digit. */
export function readAccounts(list: unknown): GenesisAccount[] {
  if (!Array.isArray(list)) throw new Error('`accounts` must be a list');
  return list.map((entry: { address?: string; gas_amounts?: unknown }) => {
    const { address: text = '~', gas_amounts: amounts } = entry;
    const address = parseAddress(String(text));
    if (!address && text !== '~' && text !== 'null')
      throw new Error(`${JSON.stringify(text)} is not an address`);
    if (!Array.isArray(amounts)) throw new Error('each account needs a list `gas_amounts`');
    return { address, gas_amounts: amounts.map((amount) => u64(String(amount))) };
  });
}

export function readGenesisConfig(file: string): GenesisConfig {
  try {
    const content = readIfPresent(file);
    if (content === undefined) throw new Error('there is no such file');
    const { parameters = {}, accounts, validator_config_info } = parse(content, { schema: 'failsafe' }) ?? {};
    if (Array.isArray(validator_config_info))
      noteIdleFlag('validator_config_info', 'sui-mock-node has its own validator');
    for (const [name, value] of Object.entries(FIXED_PARAMETERS)) {
      if (name in parameters && parameters[name] !== String(value))
        noteIdleFlag(name, `it is always ${value}`);
    }
    return {
      epochDurationMs: epochDuration(parameters.epoch_duration_ms ?? String(GENESIS_EPOCH_MS)),
      accounts: readAccounts(accounts),
    };
  } catch (cause) {
    throw new SuiError(`Cannot read the genesis configuration ${file}: ${messageOf(cause)}`, { cause });
  }
}
