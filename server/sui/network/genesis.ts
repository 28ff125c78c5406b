import { resolve } from 'node:path';
import { flag, optional } from '../command-line/arguments.js';
import { command } from '../command-line/command.js';
import { path } from '../command-line/values.js';
import { configDirectory } from '../config/files.js';
import { checkCommitteeSize, GENESIS_ARGUMENTS } from './arguments.js';
import { ensureDirectory, writeGenesis } from './network-folder.js';

export const genesis = command({
  about: 'Prepare a folder for a network that is kept between runs',
  arguments: {
    workingDir: optional(path, { help: 'A folder that exists. Default: the configuration folder' }),
    force: flag({ short: 'f', help: 'Start again in a folder that is in use; its files are moved aside' }),
    withFaucet: flag({ help: 'Fund one more new key' }),
    ...GENESIS_ARGUMENTS,
  },
  run({ workingDir, committeeSize, ...request }) {
    checkCommitteeSize(committeeSize);
    writeGenesis(
      workingDir === undefined ? ensureDirectory(configDirectory()) : resolve(workingDir),
      request,
    );
  },
});
