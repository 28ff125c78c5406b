import { parseAddress } from '../src/types/address.js';

/** Sui takes an object's ID in the short form, and an address only in the long one. */
export function longFormHint(given: unknown): string {
  const address = typeof given === 'string' && /^0x.{1,63}$/.test(given) && parseAddress(given);
  return address ? `; the long form of ${given} is ${address}` : '';
}
