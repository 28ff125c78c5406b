import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { optional, type Values } from '../command-line/arguments.js';
import { path } from '../command-line/values.js';
import { openWallet, WALLET_ARGUMENTS, walletPath } from '../config/open-wallet.js';
import type { Wallet } from '../config/wallet.js';
import { SuiError } from '../errors.js';
import { BUILD_ARGUMENTS } from './build-options.js';

export const MOVE_ARGUMENTS = {
  path: optional(path, {
    global: true,
    short: 'p',
    help: 'The package. Default: the one around the current folder',
  }),
  ...WALLET_ARGUMENTS,
  ...BUILD_ARGUMENTS,
};

/** What every subcommand of `sui move` gets as its second parameter. */
export type MoveOptions = Values<typeof MOVE_ARGUMENTS>;

/** The nearest folder with a Move.toml, from `given` upwards. */
export function packageRoot(given = '.'): string {
  const start = resolve(given);
  if (!existsSync(start)) throw new SuiError(`There is no package at ${start}: No such file or directory`);
  for (let folder = start; ; folder = dirname(folder)) {
    if (existsSync(join(folder, 'Move.toml'))) return folder;
    if (folder === dirname(folder))
      throw new SuiError(`Unable to find package manifest at '${start}/Move.toml' or in its parents`);
  }
}

/** Sui's CLI would make a default configuration, and say so in the output that a script parses. We make one only if asked. */
export async function walletIfAny(options: MoveOptions): Promise<Wallet | undefined> {
  const isWanted = options.yes || options.clientConfig !== undefined || options.clientEnv !== undefined;
  return isWanted || existsSync(walletPath(options)) ? openWallet(options) : undefined;
}
