import { MAX_MODULUS_BITS, MOCK_ISSUER } from '../../execution/index.js';
import { findJwk, type Jwk, type PublishedJwk, type PublishedJwks, RS256 } from '../../types/jwk.js';
import { ControlError } from '../control-error.js';

const MAX_NAME_BYTES = 255;

function requireName(name: string, value: unknown): string {
  if (typeof value === 'string' && value !== '' && Buffer.byteLength(value) <= MAX_NAME_BYTES) return value;
  throw new ControlError(`${name} must be text of 1 to ${MAX_NAME_BYTES} bytes`);
}

const unpadded = (text: unknown): string => String(text).replace(/={1,2}$/, '');

function readKey(iss: string, given: PublishedJwk): Jwk {
  const kid = requireName('The kid of a key', given.kid);
  const refuse = (cause: string): never => {
    throw new ControlError(`The key ${JSON.stringify(kid)} ${cause}`);
  };
  for (const [member, expected] of Object.entries(RS256)) {
    const value = given[member as keyof typeof RS256];
    if (value !== undefined && unpadded(value) !== expected)
      refuse(`has ${member} ${JSON.stringify(value)}, and zkLogin takes only "${expected}"`);
  }
  const n = unpadded(given.n ?? '');
  const modulus = Buffer.from(n, 'base64url');
  if (n === '' || modulus.toString('base64url') !== n) refuse('needs its modulus n in base64url');
  // Some issuers write a zero byte in front.
  if (8 * (modulus.length - (modulus[0] === 0 ? 1 : 0)) > MAX_MODULUS_BITS)
    refuse(`is longer than the ${MAX_MODULUS_BITS} bits that zkLogin's circuit takes`);
  return { iss, kid, ...RS256, n };
}

/** The keys of a request, each once. Sui would ignore another key under a known ID in silence. */
export function readJwks(iss: string, given: PublishedJwks, active: readonly Jwk[]): Jwk[] {
  if (requireName('iss', iss) === MOCK_ISSUER)
    throw new ControlError(`${iss} is the node's own issuer, whose key is always known`);
  const keys: Jwk[] = [];
  for (const published of 'keys' in given ? given.keys : [given]) {
    const key = readKey(iss, published);
    if ([active, keys].some((known) => (findJwk(known, key) ?? key).n !== key.n))
      throw new ControlError(`${JSON.stringify(iss)} already has another key ${JSON.stringify(key.kid)}`);
    if (!findJwk(keys, key)) keys.push(key);
  }
  if (keys.length === 0) throw new ControlError('The key set has no keys');
  return keys;
}
