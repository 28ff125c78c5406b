import { format, parse } from 'node:path';
import type { Address } from '../../../src/types/address.js';
import { SuiError } from '../errors.js';
import { readIfPresent, whileLocked, writePrivately } from './files.js';
import { Key } from './key.js';

export interface NamedKey {
  readonly key: Key;
  readonly alias: string;
}

/** An entry of `sui.aliases`. Other fields are kept. */
interface AliasEntry {
  alias: string;
  public_key_base64: string;
}

const ALIAS = /^[A-Za-z][\w.-]*$/;

function aliasesPathOf(keystorePath: string): string {
  const { dir, name } = parse(keystorePath);
  return format({ dir, name, ext: '.aliases' });
}

export function sortedByAlias(keys: readonly NamedKey[]): NamedKey[] {
  return keys.toSorted((left, right) => (left.alias < right.alias ? -1 : 1));
}

function readList(path: string, what: string): unknown[] {
  const content = readIfPresent(path) ?? '[]';
  try {
    const list: unknown = JSON.parse(content);
    if (Array.isArray(list)) return list;
  } catch {
    // The parser's message would quote the file, and with it a key.
  }
  throw new SuiError(`Cannot deserialize the ${what} file: ${path}. It must hold a JSON array.`);
}

const keyOf = (entry: unknown): Key | undefined =>
  typeof entry === 'string' ? Key.fromBase64(entry) : undefined;

function isAliasOf(key: Key, entry: unknown): entry is AliasEntry {
  const { alias, public_key_base64 } = (entry ?? {}) as Partial<AliasEntry>;
  return public_key_base64 === key.publicBase64 && typeof alias === 'string';
}

/** `sui.keystore` and its `sui.aliases`. A change starts from the files as they are, and keeps every other entry. */
export class Keystore {
  #entries: unknown[] = [];
  #aliases: unknown[] = [];
  #keys: NamedKey[] = [];

  constructor(readonly path: string) {
    this.#read();
  }

  /** In the order of their addresses, as Sui lists them. */
  get keys(): readonly NamedKey[] {
    return this.#keys;
  }

  /** By address or alias. */
  find(identity: string): NamedKey | undefined {
    return this.#keys.find(({ key, alias }) => key.address === identity || alias === identity);
  }

  get(identity: string): NamedKey {
    const found = this.find(identity);
    if (found) return found;
    throw new SuiError(
      identity.startsWith('0x')
        ? `Cannot find key for address: [${identity}]`
        : `Cannot resolve alias ${identity} to an address`,
    );
  }

  /** Adding a key that is there already only renames it. */
  add(key: Key, alias?: string): NamedKey {
    this.#change(() => this.#add(key, alias));
    return this.get(key.address);
  }

  addAll(keys: readonly Key[]): void {
    this.#change(() => {
      for (const key of keys) this.#add(key, undefined);
    });
  }

  rename(oldAlias: string, newAlias?: string): string {
    return this.#change(() => {
      const found = this.#keys.find(({ alias }) => alias === oldAlias);
      if (!found) throw new SuiError(`The provided alias ${oldAlias} does not exist`);
      const name = newAlias === undefined ? this.#defaultAlias(found.key) : this.#checkedAlias(newAlias);
      this.#setAlias(found.key, name);
      return name;
    });
  }

  /** The key moves to a keystore beside this one, whose path is the result: no key is ever lost. */
  remove(address: Address): string {
    const { dir, name, ext } = parse(this.path);
    const removed = new Keystore(format({ dir, name: `${name}.removed`, ext: ext || '.keystore' }));
    this.#change(() => {
      const { key } = this.get(address);
      removed.add(key);
      this.#entries = this.#entries.filter((entry) => keyOf(entry)?.address !== address);
      this.#aliases = this.#aliases.filter((entry) => !isAliasOf(key, entry));
    });
    return removed.path;
  }

  #read(): void {
    this.#entries = readList(this.path, 'keystore');
    this.#aliases = readList(aliasesPathOf(this.path), 'aliases');
    const keys = new Map(
      this.#entries.flatMap((entry) => keyOf(entry) ?? []).map((key) => [key.address, key]),
    );
    this.#keys = [...keys.values()]
      .sort((left, right) => (left.address < right.address ? -1 : 1))
      .map((key) => ({
        key,
        alias: this.#aliases.find((entry) => isAliasOf(key, entry))?.alias ?? this.#defaultAlias(key),
      }));
  }

  #change<Result>(edit: () => Result): Result {
    return whileLocked(this.path, () => {
      this.#read();
      // Sui's CLI needs an alias for every key once the file of aliases exists.
      for (const { key, alias } of this.#keys) this.#setAlias(key, alias);
      const result = edit();
      writePrivately(this.path, JSON.stringify(this.#entries, null, 2));
      writePrivately(aliasesPathOf(this.path), JSON.stringify(this.#aliases, null, 2));
      this.#read();
      return result;
    });
  }

  #add(key: Key, alias: string | undefined): void {
    const present = this.find(key.address);
    const name =
      alias === undefined ? (present?.alias ?? this.#defaultAlias(key)) : this.#checkedAlias(alias);
    if (!present) this.#entries.push(key.toBase64());
    this.#setAlias(key, name);
  }

  #setAlias(key: Key, alias: string): void {
    const entry = this.#aliases.find((candidate) => isAliasOf(key, candidate));
    if (entry) entry.alias = alias;
    else this.#aliases.push({ alias, public_key_base64: key.publicBase64 });
  }

  #isTaken(alias: string): boolean {
    return this.#aliases.some((entry) => (entry as Partial<AliasEntry> | null)?.alias === alias);
  }

  /** Sui picks two random words. This follows from the address, so that reading a keystore need not write. */
  #defaultAlias({ address }: Key): string {
    let alias = `key-${address.slice(2, 10)}`;
    while (this.#isTaken(alias)) alias += '_';
    return alias;
  }

  #checkedAlias(given: string): string {
    const alias = given.trim();
    if (this.#isTaken(alias))
      throw new SuiError(`Alias ${alias} already exists. Please choose another alias.`);
    if (!ALIAS.test(alias)) {
      throw new SuiError(
        'Invalid alias. A valid alias must start with a letter and can contain only letters, digits, hyphens (-), dots (.), or underscores (_).',
      );
    }
    return alias;
  }
}
