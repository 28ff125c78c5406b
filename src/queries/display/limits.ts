import { spendOnReply } from '../reply-budget.js';

/** Sui's defaults. Loads count the dynamic fields that a Display names, whether or not they are read. */
export const DISPLAY_LIMITS = { depth: 32, nodes: 32_768, loads: 8, outputBytes: 1024 * 1024 } as const;

/** Sui reads only the fields that a Display names, so a Display takes larger objects than `showContent`. */
export const MAX_DISPLAYED_VALUE_SIZE = 16 * 1024 * 1024;

const COPY_OVERHEAD = 16;

/** Fails one field. The others still render. */
export class FieldError extends Error {
  override readonly name = 'FieldError';
}

/** Fails the whole Display. */
export class DisplayError extends Error {
  override readonly name = 'DisplayError';
}

/** What the fields of one Display may still use between them. */
export class Budget {
  #nodes: number = DISPLAY_LIMITS.nodes;
  #loads: number = DISPLAY_LIMITS.loads;
  #outputBytes: number = DISPLAY_LIMITS.outputBytes;
  #copiedBytes: number = 4 * DISPLAY_LIMITS.outputBytes;

  constructor(readonly tooMuchOutput: string) {}

  node(): void {
    if (--this.#nodes < 0) throw new DisplayError('Display contains too many elements');
  }

  load(count: number): void {
    this.#loads -= count;
    if (this.#loads < 0) throw new DisplayError('Display tries to load too many objects');
  }

  /** Bounds the work of serializing keys and literals, which Sui's limits leave open. */
  copy(bytes: Uint8Array): Uint8Array {
    this.#copiedBytes -= bytes.length + COPY_OVERHEAD;
    if (this.#copiedBytes < 0) throw new DisplayError('Display contains too many elements');
    return bytes;
  }

  /** Returns the text it charged for. */
  output(text: string): string {
    this.#outputBytes -= Buffer.byteLength(text);
    if (this.#outputBytes < 0) throw new DisplayError(this.tooMuchOutput);
    spendOnReply(text.length);
    return text;
  }
}
