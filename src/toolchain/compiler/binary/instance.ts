// TypeScript declares it only among the browser's globals.
declare const WebAssembly: {
  Instance: new (module: object, imports: object) => { exports: unknown };
};

type WasmFunction = (...args: number[]) => number;
type Slice = [address: number, length: number];

interface Exports {
  memory: { buffer: ArrayBuffer };
  __wbindgen_malloc: WasmFunction;
  compile: WasmFunction;
  test_with_options: WasmFunction;
  wasmcompileresult_success: WasmFunction;
  wasmcompileresult_output(result: number): Slice;
  wasmtestresult_output(result: number): Slice;
  compute_manifest_digest_from_move_toml(...args: number[]): Slice;
  serializeModule: WasmFunction;
  symbolText: WasmFunction;
  verifyModule: WasmFunction;
}

export interface CompilerReply {
  succeeded: boolean;
  output: string;
}

/** The compiler panicked, or trapped. */
export class CompilerCrash extends Error {}

/**
 * One use of the compiler, which never frees its memory and is unusable after a panic. Its WebAssembly imports
 * nothing that could reach a file or the network. Addresses are unsigned, since its memory can pass 2 GB.
 */
export class CompilerInstance {
  /** Receives what our hooks send. It may throw, to end the call. */
  onSignal: (signal: number, value: number) => void = () => {};
  readonly #exports: Exports;
  readonly #spare: number;
  #memory = Buffer.alloc(0);

  constructor(binary: object) {
    const wbg = {
      __wbg_new_8a6f238a6ece86ea: () => undefined,
      __wbg_stack_0ed75d68575b0f3c: (out: number) => void this.memory.fill(0, out, out + 8),
      __wbg_error_7534b8e9a36f1ab4: (address: number, length: number) => {
        throw new CompilerCrash(this.text(address >>> 0, length).split('\n\nStack:')[0]);
      },
      __wbindgen_throw: (first: number, second: number) => {
        if (first >= 0) throw new CompilerCrash(this.text(first, second));
        this.onSignal(first, second >>> 0);
      },
      __wbindgen_init_externref_table: () => {},
    };
    const env = { now: () => Date.now() / 1000 };
    this.#exports = new WebAssembly.Instance(binary, { wbg, env }).exports as Exports;
    this.#spare = this.#exports.__wbindgen_malloc(16, 8);
  }

  get memory(): Buffer {
    // Growing the memory empties every earlier view of it.
    if (this.#memory.length === 0) this.#memory = Buffer.from(this.#exports.memory.buffer);
    return this.#memory;
  }

  u32(address: number): number {
    return this.memory.readUInt32LE(address);
  }

  text(address: number, length: number): string {
    return this.memory.toString('utf8', address, address + length);
  }

  /** A `&str` or a `Box<str>`: an address and a length. */
  slice(address: number): string {
    return this.text(this.u32(address), this.u32(address + 4));
  }

  /** A `String`, which begins with its capacity. */
  string(address: number): string {
    return this.slice(address + 4);
  }

  symbol(address: number): string {
    this.#exports.symbolText(this.#spare, address);
    return this.slice(this.#spare);
  }

  /** In base64. */
  moduleBytes(namedModule: number): string {
    this.#exports.serializeModule(this.#spare, namedModule);
    const start = this.u32(this.#spare + 4);
    return this.memory.toString('base64', start, start + this.u32(this.#spare + 8));
  }

  passesVerifier(module: number): boolean {
    return this.#exports.verifyModule(module) === 0;
  }

  compile(args: string[]): CompilerReply {
    const result = this.#exports.compile(...this.#pass(args));
    return this.#reply(result, this.#exports.wasmcompileresult_output(result));
  }

  test(args: string[]): CompilerReply {
    const result = this.#exports.test_with_options(...this.#pass(args));
    return this.#reply(result, this.#exports.wasmtestresult_output(result));
  }

  manifestDigest(manifest: string, environment: string): string {
    const args = this.#pass([manifest, undefined, environment]);
    return this.text(...this.#exports.compute_manifest_digest_from_move_toml(...args));
  }

  #reply(result: number, [address, length]: Slice): CompilerReply {
    const succeeded = this.#exports.wasmcompileresult_success(result) !== 0;
    return { succeeded, output: this.text(address >>> 0, length) };
  }

  #pass(texts: (string | undefined)[]): number[] {
    return texts.flatMap((text) => {
      if (text === undefined) return [0, 0];
      const length = Buffer.byteLength(text);
      const address = this.#exports.__wbindgen_malloc(length, 1);
      this.memory.write(text, address >>> 0);
      return [address, length];
    });
  }
}
