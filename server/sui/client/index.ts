import { group } from '../command-line/command.js';
import { openWallet } from '../config/open-wallet.js';
import { WALLET_COMMANDS } from '../config/wallet-commands.js';
import { CLIENT_ARGUMENTS } from './options.js';

export const client = group({
  about: 'Read from a node and send it transactions',
  arguments: CLIENT_ARGUMENTS,
  // Scripts make their configuration with a bare `sui client --yes`, as they could with Sui 1.62.
  async whenAlone(options) {
    if (options.yes) await openWallet(options);
  },
  subcommands: {
    ...WALLET_COMMANDS,
    balance: async () => (await import('./balances.js')).balance,
    call: async () => (await import('./call.js')).call,
    'chain-identifier': async () => (await import('./reads.js')).chainIdentifier,
    'dynamic-field': async () => (await import('./reads.js')).dynamicField,
    'execute-combined-signed-tx': async () => (await import('./serialized.js')).executeCombinedSignedTx,
    'execute-signed-tx': async () => (await import('./serialized.js')).executeSignedTx,
    faucet: async () => (await import('./faucet.js')).faucet,
    gas: async () => (await import('./balances.js')).gas,
    'merge-coin': async () => (await import('./transfers.js')).mergeCoin,
    object: async () => (await import('./reads.js')).object,
    objects: async () => (await import('./reads.js')).objects,
    'party-transfer': async () => (await import('./transfers.js')).partyTransfer,
    pay: async () => (await import('./transfers.js')).pay,
    'pay-all-sui': async () => (await import('./transfers.js')).payAllSui,
    'pay-sui': async () => (await import('./transfers.js')).paySui,
    ptb: async () => (await import('./ptb/index.js')).ptb,
    publish: async () => (await import('./publish.js')).publish,
    'send-funds': async () => (await import('./send-funds.js')).sendFunds,
    'serialized-tx': async () => (await import('./serialized.js')).serializedTx,
    'serialized-tx-kind': async () => (await import('./serialized.js')).serializedTxKind,
    'split-coin': async () => (await import('./transfers.js')).splitCoin,
    'test-publish': async () => (await import('./publish.js')).testPublish,
    'test-upgrade': async () => (await import('./publish.js')).testUpgrade,
    transfer: async () => (await import('./transfers.js')).transfer,
    'transfer-sui': async () => (await import('./transfers.js')).transferSui,
    'tx-block': async () => (await import('./reads.js')).txBlock,
    upgrade: async () => (await import('./publish.js')).upgrade,
  },
});
