import { group } from '../command-line/command.js';
import { WALLET_COMMANDS } from '../config/wallet-commands.js';
import { CLIENT_ARGUMENTS } from './options.js';

export const client = group({
  about: 'Read from a node and send it transactions',
  arguments: CLIENT_ARGUMENTS,
  helpsByDefault: true,
  subcommands: {
    ...WALLET_COMMANDS,
  },
});
