// The C interface of mcl, a pairing library in WebAssembly. Its JavaScript wrapper loads asynchronously and
// holds one curve for the whole process, while natives are synchronous and need two.
import { readFileSync } from 'node:fs';
import { packagePath } from '../../../types/package-root.js';

/** Node has this global, but only the DOM's typings describe it. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (pages: { initial: number }) => { readonly buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { readonly exports: object };
};

/** A number is passed as it is, and bytes by a pointer to a copy. */
type Argument = number | Uint8Array;

/** Every field element takes this much, whatever the curve. */
export const FIELD_STRUCT = 48;

const MEMORY_PAGES = 32;
/** The words of a scalar and of a field element that the library was built for. */
const BUILD_SIGNATURE = 46;

/** The build takes it out of the package mcl-wasm. */
export function mclPath(): string {
  return packagePath('generated', 'mcl.wasm');
}

let compiled: object | undefined;

export class Mcl {
  readonly #memory = new WebAssembly.Memory({ initial: MEMORY_PAGES });
  readonly #exports: Readonly<Record<string, (...args: number[]) => number>>;

  constructor(curveId: number) {
    compiled ??= new WebAssembly.Module(readFileSync(mclPath()));
    this.#exports = { ...new WebAssembly.Instance(compiled, { env: { memory: this.#memory } }).exports };
    this.#invoke('__wasm_call_ctors');
    if (this.ask('_init', curveId, BUILD_SIGNATURE) !== 0) throw new Error(`mcl has no curve ${curveId}`);
  }

  /** Calls `mclBn<name>`, and gives what it returns. */
  ask(name: string, ...args: Argument[]): number {
    return this.#call(name, args).status;
  }

  /** For a function whose first parameter points to its result, of `size` bytes. */
  make(name: string, size: number, ...args: Argument[]): Uint8Array {
    return this.attempt(name, size, ...args).result;
  }

  attempt(name: string, size: number, ...args: Argument[]): { status: number; result: Uint8Array } {
    return this.#call(name, [new Uint8Array(size), ...args], size);
  }

  #call(name: string, args: Argument[], resultSize = 0): { status: number; result: Uint8Array } {
    const held: number[] = [];
    const passed = args.map((argument) => {
      if (typeof argument === 'number') return argument;
      const pointer = this.#invoke('malloc', argument.length + 1);
      held.push(pointer);
      // The memory's buffer is replaced when it grows.
      new Uint8Array(this.#memory.buffer).set(argument, pointer);
      return pointer;
    });
    const status = this.#invoke(`mclBn${name}`, ...passed);
    const result = new Uint8Array(this.#memory.buffer, held[0] ?? 0, resultSize).slice();
    for (const pointer of held) this.#invoke('free', pointer);
    return { status, result };
  }

  #invoke(name: string, ...args: number[]): number {
    const exported = this.#exports[name];
    if (!exported) throw new Error(`mcl has no function ${name}`);
    return exported(...args);
  }
}
