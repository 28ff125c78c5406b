export function fromBigEndian(bytes: Uint8Array): bigint {
  return BigInt(`0x0${Buffer.from(bytes).toString('hex')}`);
}

export function fromLittleEndian(bytes: Uint8Array): bigint {
  return fromBigEndian(Buffer.from(bytes).reverse());
}

export function toBigEndian(value: bigint, size: number): Buffer {
  return Buffer.from(value.toString(16).padStart(2 * size, '0'), 'hex');
}

export function toLittleEndian(value: bigint, size: number): Buffer {
  return toBigEndian(value, size).reverse();
}

/** Decodes items that lie end to end. Undefined if one is malformed or cut short. */
export function decodeEach<Item>(
  bytes: Uint8Array,
  size: number,
  decode: (chunk: Uint8Array) => Item | undefined,
): Item[] | undefined {
  if (bytes.length % size !== 0) return undefined;
  const items: Item[] = [];
  for (let offset = 0; offset < bytes.length; offset += size) {
    const item = decode(bytes.subarray(offset, offset + size));
    if (item === undefined) return undefined;
    items.push(item);
  }
  return items;
}
