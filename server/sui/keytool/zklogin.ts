import { logIn } from '../../zklogin/signer.js';
import { required } from '../command-line/arguments.js';
import { command } from '../command-line/command.js';
import { text, u64 } from '../command-line/values.js';
import { printResult } from '../output.js';
import { jsonTable } from '../tables.js';
import type { KeytoolOptions } from './options.js';

/** The key that Sui's command draws from a seed of zeros. Tests sign with it, to reuse the command's proof. */
const EPHEMERAL_SECRET = Buffer.from(
  '9bf49a6a0755f953811fce125f2683d50429c3bb49e074147e0089a52eae155f',
  'hex',
);

export const signPersonalMessage = command({
  about: "Sign a message with zkLogin, through the node's mock issuer",
  arguments: {
    data: required(text, { help: 'The message' }),
    maxEpoch: required(u64, { help: 'The last epoch in which the signature holds' }),
  },
  async run({ data, maxEpoch }, options: KeytoolOptions) {
    const signer = await logIn({
      sub: '1',
      salt: 1n,
      maxEpoch,
      ephemeralSecret: EPHEMERAL_SECRET,
    });
    const { signature, bytes } = await signer.signPersonalMessage(Buffer.from(data));
    const result = { sig: signature, bytes, address: signer.toSuiAddress() };
    printResult(options, result, () => jsonTable(result));
  },
});
