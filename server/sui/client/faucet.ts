import { optional } from '../command-line/arguments.js';
import { command } from '../command-line/command.js';
import { identity, text } from '../command-line/values.js';
import { SuiError } from '../errors.js';
import { print } from '../output.js';
import { checkedUrl, post } from './connection.js';
import type { ClientOptions } from './options.js';
import { Session } from './session.js';

const REFUSALS: Readonly<Record<number, string>> = {
  429: 'Faucet service received too many requests from this IP address.',
  503: 'Faucet service is currently overloaded or unavailable.',
};

export const faucet = command({
  about: 'Ask the faucet for SUI',
  arguments: {
    address: optional(identity, { help: 'An address or an alias. Default: the active address' }),
    url: optional(text, { help: "The faucet's URL. Default: the node's own faucet" }),
  },
  async run({ address, url }, options: ClientOptions) {
    const { wallet, node } = await Session.open(options);
    const { status, body } = await post(
      url === undefined ? node.at('v2/gas') : checkedUrl(url),
      { 'content-type': 'application/json' },
      JSON.stringify({ FixedAmountRequest: { recipient: wallet.addressOf(address) } }),
    );
    if (status < 200 || status > 202)
      throw new SuiError(REFUSALS[status] ?? `Faucet request was unsuccessful: ${status} ${body}`.trimEnd());
    print('Request successful. Run sui client gas to check your gas coins.');
    if (options.json) print('null');
  },
});
