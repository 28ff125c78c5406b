const HEADER_LENGTH = 8;
const [EXPORT_SECTION, CODE_SECTION] = [7, 10];

export const OP = { call: 0x10, localGet: 0x20, i32Const: 0x41, i32Add: 0x6a } as const;

/** Gives new instructions for a function's own. Its locals stay. */
export type BodyEdit = (instructions: Buffer) => Uint8Array;

export interface WasmEdits {
  /** Function numbers count the imports, which have no body. */
  importCount: number;
  bodies: ReadonlyMap<number, BodyEdit>;
  /** Function numbers by the name to export them as. */
  exports: Readonly<Record<string, number>>;
}

class WasmReader {
  offset = 0;

  constructor(readonly bytes: Buffer) {}

  get isAtEnd(): boolean {
    return this.offset >= this.bytes.length;
  }

  number(): number {
    for (let value = 0, scale = 1; ; scale *= 0x80) {
      const byte = this.bytes.readUInt8(this.offset++);
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
  }

  skipSized(): void {
    const size = this.number();
    this.offset += size;
  }

  sized(): Buffer {
    const size = this.number();
    this.offset += size;
    return this.bytes.subarray(this.offset - size, this.offset);
  }

  rest(): Buffer {
    return this.bytes.subarray(this.offset);
  }
}

export function unsigned(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >>> 7)];
}

export function signed(value: number): number[] {
  return value >= -0x40 && value < 0x40 ? [value & 0x7f] : [(value & 0x7f) | 0x80, ...signed(value >> 7)];
}

function sized(parts: Uint8Array[]): Uint8Array[] {
  return [Uint8Array.from(unsigned(parts.reduce((total, part) => total + part.length, 0))), ...parts];
}

export function prepending(first: number[]): BodyEdit {
  return (instructions) => Buffer.concat([Uint8Array.from(first), instructions]);
}

/** `old` must occur exactly once. */
export function replacing(old: number[], replacement: number[]): BodyEdit {
  return (instructions) => {
    const start = instructions.indexOf(Uint8Array.from(old));
    if (start < 0 || start !== instructions.lastIndexOf(Uint8Array.from(old))) {
      throw new Error('The instructions to replace do not occur exactly once');
    }
    const [before, after] = [instructions.subarray(0, start), instructions.subarray(start + old.length)];
    return Buffer.concat([before, Uint8Array.from(replacement), after]);
  };
}

function editExports(section: WasmReader, { exports }: WasmEdits): Uint8Array[] {
  const added = Object.entries(exports).map(([name, index]) =>
    Uint8Array.from([name.length, ...Buffer.from(name), 0, ...unsigned(index)]),
  );
  return [Uint8Array.from(unsigned(section.number() + added.length)), section.rest(), ...added];
}

function editCode(section: WasmReader, { importCount, bodies }: WasmEdits): Uint8Array[] {
  const parts: Uint8Array[] = [];
  let copiedUpTo = 0;
  section.number();
  for (let index = importCount; !section.isAtEnd; index++) {
    const edit = bodies.get(index);
    if (!edit) {
      section.skipSized();
      continue;
    }
    parts.push(section.bytes.subarray(copiedUpTo, section.offset));
    const body = new WasmReader(section.sized());
    // Each group of locals is a count and a one-byte type.
    for (let groups = body.number(); groups > 0; groups--, body.offset++) body.number();
    parts.push(...sized([body.bytes.subarray(0, body.offset), edit(body.rest())]));
    copiedUpTo = section.offset;
  }
  return [...parts, section.bytes.subarray(copiedUpTo)];
}

export function editWasm(wasm: Buffer, edits: WasmEdits): Buffer {
  const parts: Uint8Array[] = [wasm.subarray(0, HEADER_LENGTH)];
  for (const reader = new WasmReader(wasm.subarray(HEADER_LENGTH)); !reader.isAtEnd; ) {
    const id = reader.number();
    const section = new WasmReader(reader.sized());
    const edit = id === EXPORT_SECTION ? editExports : id === CODE_SECTION ? editCode : undefined;
    parts.push(Uint8Array.of(id), ...sized(edit?.(section, edits) ?? [section.bytes]));
  }
  return Buffer.concat(parts);
}
