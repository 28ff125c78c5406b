import type { Address } from '../../../src/types/address.js';
import { SuiError } from '../errors.js';
import { ClientConfig, type Env } from './client-config.js';
import { readIfPresent, whileLocked, writePrivately } from './files.js';
import { Keystore } from './keystore.js';

function readConfig(path: string): ClientConfig {
  const content = readIfPresent(path);
  if (content === undefined)
    throw new SuiError(`Cannot open wallet config file at ${JSON.stringify(path)}: there is no such file`);
  return new ClientConfig(path, content);
}

/** A `client.yaml` and the keystore that it names. */
export class Wallet {
  #config: ClientConfig;
  #keystore: Keystore | undefined;

  /** `envOverride` is `--client.env`. */
  constructor(
    readonly path: string,
    readonly envOverride?: string,
  ) {
    this.#config = readConfig(path);
  }

  /** Makes the file with `fill`, unless it is there. Tells whether it did. */
  static create(path: string, keystorePath: string, fill: (config: ClientConfig) => void): boolean {
    return whileLocked(path, () => {
      if (readIfPresent(path) !== undefined) return false;
      const config = ClientConfig.create(path, keystorePath);
      fill(config);
      writePrivately(path, config.toString());
      return true;
    });
  }

  /** For reading: `update` makes changes. */
  get config(): Readonly<ClientConfig> {
    return this.#config;
  }

  get keystore(): Keystore {
    this.#keystore ??= new Keystore(this.#config.keystorePath);
    return this.#keystore;
  }

  activeEnv(): Env {
    const wanted = this.envOverride ?? this.#config.activeEnv;
    const env = this.#config.envs.find(({ alias }) => wanted === undefined || alias === wanted);
    if (!env) throw new SuiError(`Environment configuration not found for env [${wanted ?? 'None'}]`);
    return env;
  }

  activeAddress(): Address {
    const [first] = this.keystore.keys;
    if (!first) throw new SuiError('No managed addresses. Create new address with `new-address` command.');
    return this.#config.activeAddress ?? first.key.address;
  }

  /** Resolves an `identity` of the command line. An address need not be one of ours; none means the active one. */
  addressOf(identity: string | undefined): Address {
    if (identity === undefined) return this.activeAddress();
    const address = identity.startsWith('0x') ? identity : this.keystore.find(identity)?.key.address;
    if (!address) throw new SuiError(`No address found for the provided key identity: ${identity}`);
    return address;
  }

  /** Applies `change` to the file as it is now, and saves it if that changed anything. */
  update(change: (config: ClientConfig) => void): void {
    whileLocked(this.path, () => {
      const config = readConfig(this.path);
      const before = config.toString();
      change(config);
      if (config.toString() !== before) writePrivately(this.path, config.toString());
      this.#config = config;
    });
  }
}
