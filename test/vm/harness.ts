import { readFileSync } from 'node:fs';
import { stdNatives } from '../../src/natives/std/index.js';
import { parseAddress, ZERO_ADDRESS } from '../../src/types/address.js';
import { decodeBcs } from '../../src/types/bcs-reader.js';
import type { PackageObject } from '../../src/types/object.js';
import { packagePath } from '../../src/types/package-root.js';
import { parseTypeTag } from '../../src/types/type-tag-parser.js';
import {
  type CompiledModule,
  callFunction,
  GasMeter,
  type ModuleId,
  type MoveValue,
  PackageLoader,
  type RuntimeType,
  readModule,
  type Tracer,
  VmError,
  withSelfAddress,
} from '../../src/vm/index.js';
import { verifyPackage } from '../../src/vm/verifier/index.js';
import { compileSources, type InlinePackage } from '../support/move.js';

export const address = (short: string) => parseAddress(short) as string;

/** The compiled modules of 0x1, 0x2 and 0x3. */
export const FRAMEWORK = ['move-stdlib', 'sui-framework', 'sui-system'].map((name) =>
  decodeBcs(readFileSync(packagePath('generated', 'framework', name)), (reader) =>
    reader.vector(() => reader.bytes()),
  ),
);

export function findFrameworkModule(id: ModuleId): CompiledModule | undefined {
  return FRAMEWORK[Number(id.address) - 1]?.map(readModule).find((module) => module.self.name === id.name);
}

export async function compile(inline: InlinePackage): Promise<Uint8Array[]> {
  return (await compileSources(inline)).modules.map((module) => Buffer.from(module, 'base64'));
}

/** The modules of a package named `p` with one source file. */
export function compileSource(source: string): Promise<Uint8Array[]> {
  return compile({ name: 'p', sources: { 'source.move': source } });
}

export function failureOf(action: () => unknown): VmError {
  try {
    action();
  } catch (error) {
    if (error instanceof VmError) return error;
    throw error;
  }
  throw new Error('Expected a VmError, but nothing failed');
}

interface CallOptions {
  types?: (string | RuntimeType)[];
  meter?: GasMeter;
  tracer?: Tracer;
  linkage?: string[];
}

/** Packages in a map: all the state that the VM needs. */
export class Packages {
  readonly objects = new Map<string, PackageObject>();

  constructor() {
    this.store('0x1', FRAMEWORK[0], []);
    this.store('0x2', FRAMEWORK[1], ['0x1']);
  }

  get loader() {
    return new PackageLoader({ getObject: (id) => this.objects.get(id) });
  }

  /** Verifies and stores modules compiled for 0x0. `upgrades` is the version they follow. */
  publish(id: string, compiled: Uint8Array[], { dependencies = [] as string[], upgrades = '' } = {}) {
    const originalId = upgrades ? this.loader.getPackage(address(upgrades)).originalId : address(id);
    const modules = compiled.map((bytes) =>
      readModule(bytes).self.address === ZERO_ADDRESS ? withSelfAddress(bytes, originalId) : bytes,
    );
    const linked = ['0x1', '0x2', ...dependencies];
    const { packages } = this.loader.link(linked.map(address));
    verifyPackage(modules.map(readModule), (module) => packages.get(module.address)?.findModule(module.name));
    this.store(id, modules, linked, upgrades);
    return this;
  }

  store(short: string, modules: Uint8Array[], dependencies: string[], upgrades = '') {
    const id = address(short);
    const previous = this.objects.get(address(upgrades));
    const typeOrigins = modules.map(readModule).flatMap(({ self, datatypesByName }) =>
      [...datatypesByName.keys()].map(
        (name) =>
          previous?.typeOrigins.find((origin) => origin.module === self.name && origin.name === name) ?? {
            module: self.name,
            name,
            package: id,
          },
      ),
    );
    const linkage = dependencies.map((dependency) => this.loader.getPackage(address(dependency)));
    this.objects.set(id, {
      kind: 'package',
      id,
      version: (previous?.version ?? 0n) + 1n,
      modules: new Map(modules.map((bytes) => [readModule(bytes).self.name, bytes])),
      typeOrigins,
      linkage: new Map(
        linkage.map((each) => [each.originalId, { id: each.id, version: each.object.version }]),
      ),
    } as unknown as PackageObject);
  }

  type(text: string) {
    return this.loader.resolveType(parseTypeTag(text));
  }

  /** `target` is `package::module::function`. */
  call(
    target: string,
    args: MoveValue[] = [],
    { types = [], meter = new GasMeter(), tracer, linkage }: CallOptions = {},
  ) {
    const [id, module, name] = target.split('::');
    const { loader } = this;
    const typeArguments = types.map((type) => (typeof type === 'string' ? this.type(type) : type));
    const callee = loader.getFunction(
      address(id),
      module,
      name,
      typeArguments,
      linkage && loader.link(linkage.map(address)),
    );
    return callFunction({ natives: stdNatives, host: undefined, meter, tracer }, callee, args);
  }
}

/** A small seeded generator, so that a failure can be run again. */
export class Random {
  constructor(private state: number) {}

  below(bound: number) {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) % bound;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }
}
