import type { ClientOptions } from '../client/options.js';
import { command, type Subcommands } from '../command-line/command.js';
import { printResult } from '../output.js';
import { openWallet } from './open-wallet.js';

/** The subcommands of `sui client` that manage its environments and addresses. */
export const WALLET_COMMANDS: Subcommands<ClientOptions> = {
  'active-address': command({
    about: 'Print the address that commands use by default',
    arguments: {},
    async run(_values, options: ClientOptions) {
      const address = (await openWallet(options)).activeAddress();
      printResult(options, address, () => address);
    },
  }),
};
