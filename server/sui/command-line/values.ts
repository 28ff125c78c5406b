import { type Address, parseAddress } from '../../../src/types/address.js';
import type { ValueReader } from './arguments.js';

export const text: ValueReader<string> = (word) => word;

export const path: ValueReader<string> = (word) => {
  if (word === '') throw new Error('a path cannot be empty');
  return word;
};

/** The reasons are those of Rust's integer parser. */
function unsigned(word: string, max: bigint): bigint {
  if (word === '') throw new Error('cannot parse integer from empty string');
  if (!/^\+?\d+$/.test(word)) throw new Error('invalid digit found in string');
  if (BigInt(word) > max) throw new Error('number too large to fit in target type');
  return BigInt(word);
}

export const u8: ValueReader<number> = (word) => Number(unsigned(word, 0xffn));
export const u16: ValueReader<number> = (word) => Number(unsigned(word, 0xffffn));
export const u64: ValueReader<bigint> = (word) => unsigned(word, 2n ** 64n - 1n);
/** A count or a duration: a u64 of which we take only what a `number` holds. */
export const count: ValueReader<number> = (word) => Number(unsigned(word, BigInt(Number.MAX_SAFE_INTEGER)));

export function oneOf<const Choice extends string>(...choices: Choice[]): ValueReader<Choice> {
  return (word) => {
    const choice = choices.find((candidate) => candidate === word);
    if (choice === undefined) throw new Error(`possible values: ${choices.join(', ')}`);
    return choice;
  };
}

/** Sui's `SuiAddress`: all 64 digits, with or without `0x`. */
export const address: ValueReader<Address> = (word) => {
  const parsed = word.replace(/^0x/, '').length === 64 && parseAddress(word);
  if (!parsed) throw new Error('an address has 64 hexadecimal digits');
  return parsed;
};

/** Sui's `ObjectID`: as an address, or `0x` and fewer digits. */
export const objectId: ValueReader<Address> = (word) => {
  const parsed = (word.startsWith('0x') || word.length === 64) && parseAddress(word);
  if (!parsed) throw new Error('an object ID is 0x and up to 64 hexadecimal digits');
  return parsed;
};

/** Sui's `KeyIdentity`: an address, or else the alias of a key. `Wallet.addressOf` resolves it. */
export const identity: ValueReader<string> = (word) => (word.startsWith('0x') ? address(word) : word);
