import { existsSync, readFileSync } from 'node:fs';
import { messageOf } from '../../../src/toolchain/support/errors.js';
import type { Address } from '../../../src/types/address.js';
import { SuiError } from '../errors.js';
import { ClientConfig, type Env } from './client-config.js';
import { whileLocked, writePrivately } from './files.js';
import { Keystore } from './keystore.js';

function readConfig(path: string): ClientConfig {
  let content: string;
  try {
    content = readFileSync(path, 'utf8');
  } catch (cause) {
    throw new SuiError(
      `Cannot open wallet config file at ${JSON.stringify(path)}. Err: ${messageOf(cause)}`,
      { cause },
    );
  }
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
      if (existsSync(path)) return false;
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

  findActiveEnv(): Env | undefined {
    const wanted = this.envOverride ?? this.#config.activeEnv;
    return this.#config.envs.find(({ alias }) => wanted === undefined || alias === wanted);
  }

  activeEnv(): Env {
    const env = this.findActiveEnv();
    if (env) return env;
    const wanted = this.envOverride ?? this.#config.activeEnv ?? 'None';
    throw new SuiError(`Environment configuration not found for env [${wanted}]`);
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
