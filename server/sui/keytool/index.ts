import { group } from '../command-line/command.js';
import { KEY_COMMANDS } from './keys.js';
import { KEYTOOL_ARGUMENTS } from './options.js';

export const keytool = group({
  about: 'Make, convert and sign with keys',
  arguments: KEYTOOL_ARGUMENTS,
  subcommands: {
    ...KEY_COMMANDS,
    sign: async () => (await import('./sign.js')).sign,
    'multi-sig-address': async () => (await import('./multisig.js')).multisigAddress,
    'multi-sig-combine-partial-sig': async () => (await import('./multisig.js')).combine,
    'multi-sig-combine-partial-sig-legacy': async () => (await import('./multisig.js')).combineLegacy,
    'decode-multi-sig': async () => (await import('./multisig.js')).decodeMultisig,
    'zk-login-insecure-sign-personal-message': async () => (await import('./zklogin.js')).signPersonalMessage,
  },
});
