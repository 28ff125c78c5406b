import { type Document, isMap, isSeq, parseDocument, Scalar, type YAMLMap, YAMLSeq } from 'yaml';
import { type Address, parseAddress } from '../../../src/types/address.js';
import { SuiError } from '../errors.js';

/** An entry of `envs`, with the names of the file. */
export interface Env {
  readonly alias: string;
  readonly rpc: string;
  readonly ws: string | null;
  readonly basic_auth: string | null;
  readonly chain_id?: string;
}

export const envOf = (alias: string, rpc: string): Env => ({ alias, rpc, ws: null, basic_auth: null });

const LASTING_CHAINS: Readonly<Record<string, string>> = { testnet: '4c78adac', mainnet: '35834a8a' };

export function publicEnv(alias: string): Env {
  const chain_id = LASTING_CHAINS[alias];
  return { ...envOf(alias, `https://fullnode.${alias}.sui.io:443`), ...(chain_id && { chain_id }) };
}

export const LOCAL_RPC = 'http://127.0.0.1:9000';

const EMPTY = '---\nkeystore:\n  File: ~\nexternal_keys: ~\nenvs: []\nactive_env: ~\nactive_address: ~\n';
const NOT_TEXT_WHEN_PLAIN = /[^\w./-]|^[.-]|^(0[xo].*|[-\d._]*(e-?\d+)?|true|false|null|yes|no|on|off)$/i;

/** Quoted where Sui's CLI quotes, since scripts cut these lines apart. */
function scalar(text: string | null): Scalar {
  const node = new Scalar(text);
  if (text !== null && NOT_TEXT_WHEN_PLAIN.test(text)) node.type = Scalar.QUOTE_DOUBLE;
  return node;
}

const textOf = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);

/** The content of a `client.yaml`. Fields and comments that we do not know stay as they are. */
export class ClientConfig {
  readonly #document: Document;

  constructor(
    readonly path: string,
    content: string,
  ) {
    // Every scalar is read as text: an address without quotes is no number.
    this.#document = parseDocument(content, { schema: 'failsafe', customTags: ['null'] });
    const [error] = this.#document.errors;
    if (error) throw this.#invalid(error.message.split('\n')[0] as string);
    if (!isMap(this.#document.contents)) throw this.#invalid('it must hold the fields `keystore` and `envs`');
  }

  static create(path: string, keystorePath: string): ClientConfig {
    const config = new ClientConfig(path, EMPTY);
    config.#document.setIn(['keystore', 'File'], scalar(keystorePath));
    return config;
  }

  /** As in Sui, a relative path starts at the working directory. */
  get keystorePath(): string {
    const keystore = this.#document.get('keystore');
    // Both `File: path` and `!File path`.
    const path = textOf(isMap(keystore) ? keystore.get('File') : keystore);
    if (!path) throw this.#invalid('`keystore` must name a `File`');
    return path;
  }

  get envs(): Env[] {
    return this.#envNodes().map((node) => {
      const [alias, rpc, ws = null, basic_auth = null, chain_id] = [
        'alias',
        'rpc',
        'ws',
        'basic_auth',
        'chain_id',
      ].map((field) => textOf(node.get(field)));
      if (!alias || !rpc) throw this.#invalid('each entry of `envs` needs an `alias` and an `rpc`');
      return { alias, rpc, ws, basic_auth, ...(chain_id === undefined ? {} : { chain_id }) };
    });
  }

  get activeEnv(): string | undefined {
    return textOf(this.#document.get('active_env'));
  }

  set activeEnv(alias: string | undefined) {
    this.#document.set('active_env', scalar(alias ?? null));
  }

  get activeAddress(): Address | undefined {
    const text = textOf(this.#document.get('active_address'));
    const address = text === undefined ? undefined : parseAddress(text);
    if (text !== undefined && !address) throw this.#invalid('`active_address` is not an address');
    return address;
  }

  set activeAddress(address: Address | undefined) {
    this.#document.set('active_address', scalar(address ?? null));
  }

  /** An alias that is there already keeps its entry. */
  addEnv(env: Env): void {
    if (this.envs.some(({ alias }) => alias === env.alias)) return;
    const envs = this.#envSequence();
    const fields = Object.entries(env).map(([field, value]) => [field, scalar(value)]);
    envs.flow = false;
    envs.add(this.#document.createNode(Object.fromEntries(fields)));
  }

  /** A field that is given as `undefined` is removed. */
  updateEnv(alias: string, fields: Partial<Env>): void {
    const node = this.#envNodes().find((candidate) => candidate.get('alias') === alias);
    for (const [field, value] of Object.entries(fields)) {
      if (value === undefined) node?.delete(field);
      else node?.set(field, scalar(value));
    }
  }

  toString(): string {
    return this.#document.toString({ nullStr: '~', lineWidth: 0 });
  }

  #envSequence(): YAMLSeq {
    if (this.#document.get('envs') == null) this.#document.set('envs', new YAMLSeq());
    const envs = this.#document.get('envs');
    if (!isSeq(envs) || !envs.items.every(isMap))
      throw this.#invalid('`envs` must be a list of environments');
    return envs;
  }

  #envNodes(): YAMLMap[] {
    return this.#envSequence().items as YAMLMap[];
  }

  #invalid(reason: string): SuiError {
    return new SuiError(`Cannot open wallet config file at ${JSON.stringify(this.path)}. Err: ${reason}`);
  }
}
