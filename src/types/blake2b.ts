// Every transaction takes a dozen hashes. In a new process those in JavaScript cost four times as much, since V8
// must first optimise them. The package's own wrapper loads asynchronously, so its C interface is called here.
import { readFileSync } from 'node:fs';
import { blake2b } from '@noble/hashes/blake2.js';
import { packagePath } from './package-root.js';

/** Node has this global, but only the DOM's typings describe it. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { readonly exports: Exports };
};

interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer };
  Hash_GetBuffer(): number;
  Hash_Init(bits: number): void;
  Hash_Update(length: number): void;
  Hash_Final(): void;
}

type Hash = (parts: readonly Uint8Array[]) => Uint8Array;

const HASH_BYTES = 32;
/** The module takes its input, and leaves its result, in a buffer of this size. */
const BUFFER_BYTES = 16 * 1024;

/** The build takes it out of the package hash-wasm. */
export function blake2bPath(): string {
  return packagePath('generated', 'blake2b.wasm');
}

export function inWebAssembly(): Hash {
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(blake2bPath())));
  const buffer = new Uint8Array(exports.memory.buffer, exports.Hash_GetBuffer(), BUFFER_BYTES);
  return (parts) => {
    exports.Hash_Init(8 * HASH_BYTES);
    for (const part of parts) {
      for (let start = 0; start < part.length; start += BUFFER_BYTES) {
        const piece = part.length > BUFFER_BYTES ? part.subarray(start, start + BUFFER_BYTES) : part;
        buffer.set(piece);
        exports.Hash_Update(piece.length);
      }
    }
    exports.Hash_Final();
    return buffer.slice(0, HASH_BYTES);
  };
}

const inJavaScript: Hash = (parts) =>
  parts.reduce((hasher, part) => hasher.update(part), blake2b.create({ dkLen: HASH_BYTES })).digest();

function fastest(): Hash {
  try {
    return inWebAssembly();
  } catch {
    // Before the first build, with --jitless, or under a limit on virtual memory.
    return inJavaScript;
  }
}

let hash: Hash | undefined;

export function blake2b256(...parts: readonly Uint8Array[]): Uint8Array {
  hash ??= fastest();
  return hash(parts);
}
