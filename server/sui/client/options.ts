import { flag, type Values } from '../command-line/arguments.js';
import { WALLET_ARGUMENTS } from '../config/open-wallet.js';

export const CLIENT_ARGUMENTS = {
  ...WALLET_ARGUMENTS,
  json: flag({ global: true, help: 'Print the result as JSON' }),
};

/** What every subcommand of `sui client` gets as its second parameter. */
export type ClientOptions = Values<typeof CLIENT_ARGUMENTS>;
