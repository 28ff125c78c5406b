import { flag, optional, type Values } from '../command-line/arguments.js';
import { path } from '../command-line/values.js';
import { configDirectory } from '../config/files.js';
import { Keystore } from '../config/keystore.js';
import { keystoreOf } from '../config/open-wallet.js';
import { printResult } from '../output.js';
import { jsonTable } from '../tables.js';

export const KEYTOOL_ARGUMENTS = {
  keystorePath: optional(path, { help: 'Default: the keystore that client.yaml names' }),
  json: flag({ global: true, help: 'Print the result as JSON' }),
};

/** What every subcommand of `sui keytool` gets as its second parameter. */
export type KeytoolOptions = Values<typeof KEYTOOL_ARGUMENTS>;

export function openKeystore({ keystorePath }: KeytoolOptions): Keystore {
  return keystorePath === undefined ? keystoreOf(configDirectory()) : new Keystore(keystorePath);
}

/** Prints JSON, or the same as a table. */
export function show(options: KeytoolOptions, result: object): void {
  printResult(options, result, () => jsonTable(result));
}
