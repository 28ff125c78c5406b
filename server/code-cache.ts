// Loads the command's bundle with the bytecode that V8 made of it in an earlier run. Node has such a cache
// only from 22.1, and only of what a file runs as it loads; this one also holds what a warm node has run.
import type { Script } from 'node:vm';

// An `import` of one of Node's modules also loads its lazy parts, such as Web Crypto.
const { createHash } = process.getBuiltinModule('node:crypto');
const { mkdirSync, readFileSync, renameSync, writeFileSync } = process.getBuiltinModule('node:fs');
const { createRequire } = process.getBuiltinModule('node:module');
const { basename, dirname, join, resolve } = process.getBuiltinModule('node:path');
const vm = process.getBuiltinModule('node:vm');

const CHECKSUM_LENGTH = 32;

interface Loaded {
  readonly module: { exports: unknown };
  /** Only of a file that had no usable entry. */
  readonly uncached?: { readonly script: Script; readonly source: Uint8Array } | undefined;
}

/** V8 checks only the length of the source, and would crash on damaged bytecode. */
function checksum(source: Uint8Array, bytecode: Uint8Array): Buffer {
  return createHash('sha256').update(source).update(bytecode).digest();
}

/** The cache only saves time: an entry that cannot be read is compiled, and one that cannot be written is not kept. */
export class CachingLoader {
  readonly #loaded = new Map<string, Loaded>();

  readonly #folder: string;

  /** The cache is kept beside the code, so that whoever can change the one could change the other. */
  constructor(private readonly root: string) {
    this.#folder = join(root, 'code-cache');
  }

  /** Runs a CommonJS file. It loads the files that it names by a relative path in the same way. */
  load(file: string): unknown {
    const path = resolve(this.root, file);
    const known = this.#loaded.get(path);
    if (known) return known.module.exports;
    const source = readFileSync(path);
    const cachedData = this.#read(path, source);
    const script = new vm.Script(`(function(require,module,exports,__filename){${source}\n})`, {
      filename: path,
      cachedData,
    });
    const module = { exports: {} };
    const isCached = cachedData && !script.cachedDataRejected;
    this.#loaded.set(path, { module, uncached: isCached ? undefined : { script, source } });
    const requirePackage = createRequire(path);
    const require = (name: string): unknown =>
      name.startsWith('.') ? this.load(join(dirname(path), name)) : requirePackage(name);
    try {
      script.runInThisContext()(require, module, module.exports, path);
    } catch (error) {
      this.#loaded.delete(path);
      throw error;
    }
    return module.exports;
  }

  /** Stores what has been compiled so far of each file that had no entry. */
  save(): void {
    // Bytecode made under V8's flags is refused without them, and would displace the entries that most runs use.
    if (process.execArgv.length > 0 || process.env.NODE_OPTIONS) return;
    try {
      mkdirSync(this.#folder, { recursive: true });
      for (const [path, { uncached }] of this.#loaded) {
        if (!uncached) continue;
        const entry = this.#entryOf(path);
        const bytecode = uncached.script.createCachedData();
        writeFileSync(
          `${entry}.${process.pid}`,
          Buffer.concat([checksum(uncached.source, bytecode), bytecode]),
        );
        renameSync(`${entry}.${process.pid}`, entry);
      }
    } catch {}
  }

  #entryOf(path: string): string {
    return join(this.#folder, `${basename(path)}-${process.version}-${process.arch}`);
  }

  #read(path: string, source: Uint8Array): Buffer | undefined {
    try {
      const entry = readFileSync(this.#entryOf(path));
      const bytecode = entry.subarray(CHECKSUM_LENGTH);
      if (checksum(source, bytecode).equals(entry.subarray(0, CHECKSUM_LENGTH))) return bytecode;
    } catch {}
    return undefined;
  }
}
