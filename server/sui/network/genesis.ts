import { resolve } from 'node:path';
import { flag, optional } from '../command-line/arguments.js';
import { command } from '../command-line/command.js';
import { path } from '../command-line/values.js';
import { configDirectory } from '../config/files.js';
import { checkCommitteeSize, GENESIS_ARGUMENTS } from './arguments.js';
import { GENESIS_EPOCH_MS, readGenesisConfig, writeGenesisConfig } from './genesis-config.js';
import { defaultAccounts, ensureDirectory, withFaucetAccount, writeGenesis } from './network-folder.js';

export const genesis = command({
  about: 'Prepare a folder for a network that is kept between runs',
  arguments: {
    workingDir: optional(path, { help: 'A folder that exists. Default: the configuration folder' }),
    force: flag({ short: 'f', help: 'Start again in a folder that is in use; its files are moved aside' }),
    withFaucet: flag({ help: 'Fund one more new key' }),
    fromConfig: optional(path, { help: "Take the accounts and the epoch's length from this file" }),
    writeConfig: optional(path, { help: 'Only write such a file' }),
    ...GENESIS_ARGUMENTS,
  },
  run({ workingDir, committeeSize, fromConfig, writeConfig, ...request }) {
    checkCommitteeSize(committeeSize);
    const directory = workingDir === undefined ? ensureDirectory(configDirectory()) : resolve(workingDir);
    const config = fromConfig === undefined ? undefined : readGenesisConfig(fromConfig);
    if (writeConfig === undefined) return writeGenesis(directory, { ...request, config });
    writeGenesisConfig(writeConfig, {
      epochDurationMs: config?.epochDurationMs ?? GENESIS_EPOCH_MS,
      accounts: withFaucetAccount(config?.accounts ?? defaultAccounts(directory), request.withFaucet),
    });
  },
});
