// Sui's indexes sort types by their binary form, in which a name's length comes before its letters.

/** As the variants of `TypeTag` are numbered. */
const KINDS = ['bool', 'u8', 'u64', 'u128', 'address', 'signer', 'vector', 'struct', 'u16', 'u32', 'u256'];
const TOKEN = /(::)?(\w+)/g;
const MAX_KEPT_KEYS = 2000;
const MAX_KEPT_LENGTH = 1000;

const keptKeys = new Map<string, string>();

function tokenKey(_token: string, separator: string | undefined, word: string): string {
  if (separator) return separator + String.fromCharCode(word.length) + word;
  return String.fromCharCode(KINDS.indexOf(word.startsWith('0x') ? 'struct' : word) + 1) + word;
}

/** Text that sorts as Sui sorts this `canonicalType`. The key of a package or a module is a prefix of its types'. */
export function typeSortKey(type: string): string {
  let key = keptKeys.get(type);
  if (key === undefined) {
    key = type.replace(TOKEN, tokenKey);
    if (keptKeys.size >= MAX_KEPT_KEYS) keptKeys.clear();
    if (type.length <= MAX_KEPT_LENGTH) keptKeys.set(type, key);
  }
  return key;
}

/** For types in `canonicalType` form. */
export function compareTypes(left: string, right: string): number {
  return left === right ? 0 : typeSortKey(left) < typeSortKey(right) ? -1 : 1;
}
