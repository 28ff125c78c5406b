import { join } from 'node:path';
import { reportInternalErrors } from '../../commands/start.js';
import type { StartSettings } from '../../commands/start-flags.js';
import { openInstance, serve } from '../../launch.js';
import { envOf } from '../config/client-config.js';
import { CLIENT_FILE, KEYSTORE_FILE } from '../config/files.js';
import { Key } from '../config/key.js';
import { Keystore } from '../config/keystore.js';
import { Wallet } from '../config/wallet.js';

export interface TemporaryNode {
  /** What tells a program where the node and its configuration are. */
  readonly variables: Readonly<Record<string, string>>;
  close(): Promise<void>;
}

/** Runs a node, and writes a configuration of its funded accounts into `directory`. */
export async function startTemporaryNode(settings: StartSettings, directory: string): Promise<TemporaryNode> {
  const instance = await openInstance(settings);
  const { accounts } = instance.node;
  reportInternalErrors(instance.node);
  const { endpoints, close } = await serve(instance, settings);
  try {
    const keystore = new Keystore(join(directory, KEYSTORE_FILE));
    keystore.addAll(accounts.map(({ privateKey }) => Key.fromBech32(privateKey) as Key));
    Wallet.create(join(directory, CLIENT_FILE), keystore.path, (config) => {
      // `sui genesis` gives the first name, and a first `sui client` the second.
      for (const alias of ['localnet', 'local']) config.addEnv(envOf(alias, endpoints.url));
      config.activeEnv = 'localnet';
      config.activeAddress = accounts[0]?.address;
    });
  } catch (error) {
    await close();
    throw error;
  }
  return { variables: { SUI_CONFIG_DIR: directory, SUI_MOCK_NODE_URL: endpoints.url }, close };
}
