const HEADER_LENGTH = 8;
const CODE_SECTION = 10;

/** Puts instructions at the start of functions, which are given by their position in the code section. */
export function prependInstructions(wasm: Uint8Array, hooks: Map<number, number[]>): Uint8Array {
  let offset = HEADER_LENGTH;
  const readNumber = (): number => {
    for (let value = 0, scale = 1; ; scale *= 0x80) {
      const byte = wasm[offset++];
      if (byte === undefined) throw new Error('The WebAssembly binary ends early');
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
  };
  while (wasm[offset++] !== CODE_SECTION) {
    const size = readNumber();
    offset += size;
  }
  const beforeSection = wasm.subarray(0, offset);
  const sectionEnd = readNumber() + offset;

  const parts: Uint8Array[] = [];
  let copiedUpTo = offset;
  for (let position = 0, count = readNumber(); position < count; position++) {
    const entryStart = offset;
    const size = readNumber();
    const bodyStart = offset;
    const hook = hooks.get(position);
    if (hook) {
      // Each group of locals is a count and a one-byte type.
      for (let groups = readNumber(); groups > 0; groups--, offset++) readNumber();
      parts.push(wasm.subarray(copiedUpTo, entryStart), encodeNumber(size + hook.length));
      parts.push(wasm.subarray(bodyStart, offset), Uint8Array.from(hook));
      copiedUpTo = offset;
    }
    offset = bodyStart + size;
  }
  parts.push(wasm.subarray(copiedUpTo, sectionEnd));
  const sectionSize = parts.reduce((total, part) => total + part.length, 0);
  return Buffer.concat([beforeSection, encodeNumber(sectionSize), ...parts, wasm.subarray(sectionEnd)]);
}

export function encodeNumber(value: number): Uint8Array {
  const bytes: number[] = [];
  let rest = value;
  for (; rest >= 0x80; rest >>>= 7) bytes.push((rest & 0x7f) | 0x80);
  return Uint8Array.from([...bytes, rest]);
}
