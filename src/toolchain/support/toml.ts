import { existsSync } from 'node:fs';
import { parse } from 'smol-toml';
import { type Address, parseAddress } from '../../types/address.js';
import { messageOf, ToolchainError } from './errors.js';
import { readTextFile } from './text.js';

/** A TOML table whose accessors name the file and the key when a value has the wrong type. */
export class TomlTable {
  private constructor(
    readonly values: Record<string, unknown>,
    private readonly file: string,
    private readonly prefix: string,
  ) {}

  static parse(text: string, file: string): TomlTable {
    try {
      return new TomlTable(parse(text), file, '');
    } catch (cause) {
      throw new ToolchainError(`Cannot read ${file}: ${messageOf(cause).trimEnd()}`, { cause });
    }
  }

  /** A missing file reads as an empty table. */
  static read(file: string): TomlTable {
    return TomlTable.parse(existsSync(file) ? readTextFile(file) : '', file);
  }

  keys(): string[] {
    return Object.keys(this.values);
  }

  has(key: string): boolean {
    return Object.hasOwn(this.values, key);
  }

  string(key: string): string | undefined {
    return this.read(key, 'a string in quotes', (value) => typeof value === 'string');
  }

  address(key: string): Address | undefined {
    const text = this.string(key);
    const address = text === undefined ? undefined : parseAddress(text);
    if (text !== undefined && !address) throw this.error(key, `is "${text}", which is not an address`);
    return address;
  }

  number(key: string): number | undefined {
    return this.read(key, 'a number', (value) => typeof value === 'number');
  }

  boolean(key: string): boolean | undefined {
    return this.read(key, 'true or false', (value) => typeof value === 'boolean');
  }

  strings(key: string): string[] | undefined {
    return this.read(
      key,
      'a list of strings',
      (value): value is string[] => Array.isArray(value) && value.every((item) => typeof item === 'string'),
    );
  }

  /** A missing table reads as an empty one. */
  table(key: string): TomlTable {
    return new TomlTable(this.read(key, 'a table', isTable) ?? {}, this.file, `${this.prefix}${key}.`);
  }

  tables(key: string): TomlTable[] {
    const isList = (value: unknown): value is Record<string, unknown>[] =>
      Array.isArray(value) && value.every(isTable);
    return (this.read(key, 'a list of tables', isList) ?? []).map(
      (values) => new TomlTable(values, this.file, `${this.prefix}${key}.`),
    );
  }

  error(key: string, problem: string): ToolchainError {
    return new ToolchainError(`${this.file}: ${this.prefix}${key} ${problem}`);
  }

  private read<Value>(
    key: string,
    expected: string,
    is: (value: unknown) => value is Value,
  ): Value | undefined {
    if (!this.has(key)) return undefined;
    const value = this.values[key];
    if (!is(value)) throw this.error(key, `must be ${expected}`);
    return value;
  }
}

function isTable(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
