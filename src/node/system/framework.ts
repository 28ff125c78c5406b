import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { MOVE_STDLIB, type ObjectId, SUI_FRAMEWORK, SUI_SYSTEM, shortAddress } from '../../types/address.js';
import { BcsError, decodeBcs } from '../../types/bcs-reader.js';
import { bytesEqual } from '../../types/bytes.js';
import { ZERO_DIGEST } from '../../types/digest.js';
import type { PackageObject, Version } from '../../types/object.js';
import { sealObject } from '../../types/object-bcs.js';
import { packagePath } from '../../types/package-root.js';
import type { StateReader } from '../../types/state.js';
import { type CompiledModule, readModule, sameModule, VmError } from '../../vm/index.js';
import { verifyPackage } from '../../vm/verifier/index.js';

/** The compiled framework cannot be read, or cannot run a chain. */
export class FrameworkError extends Error {
  override readonly name = 'FrameworkError';
}

export interface FrameworkPackage {
  readonly id: ObjectId;
  readonly path: string;
  readonly bytecode: readonly Uint8Array[];
  readonly dependencies: readonly ObjectId[];
}

export interface Framework {
  readonly dir: string;
  /** 0x1, 0x2 and 0x3, as bytes: a restart only compares them. */
  readonly packages: readonly FrameworkPackage[];
}

export const FRAMEWORK_FILES = [
  ['move-stdlib', MOVE_STDLIB],
  ['sui-framework', SUI_FRAMEWORK],
  ['sui-system', SUI_SYSTEM],
] as const;

const LAYOUT_HINT =
  "A framework folder holds the files move-stdlib, sui-framework and sui-system, as Sui's packages_compiled does";

function readBytecode(path: string): Uint8Array[] {
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(path);
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    throw new FrameworkError(`Cannot read ${path} (${code}). ${LAYOUT_HINT}`, { cause });
  }
  try {
    return decodeBcs(bytes, (reader) => reader.vector(() => reader.bytes()));
  } catch (cause) {
    if (!(cause instanceof BcsError)) throw cause;
    throw new FrameworkError(`${path} is not a BCS list of Move modules: ${cause.message}`, { cause });
  }
}

/** An older `TxContext` holds the sender and the epoch in its fields, which we leave empty, as Sui now does. */
function requireNativeContext({ path }: FrameworkPackage, modules: readonly CompiledModule[]): void {
  if (modules.find(({ self }) => self.name === 'tx_context')?.functionsByName.has('native_sender')) return;
  throw new FrameworkError(
    `${path} is too old: its tx_context has no native_sender. Use the framework of protocol version 78 or later`,
  );
}

/** The translator trusts its input, so foreign bytecode gets the checks of a publish. */
function verifyFramework(packages: readonly FrameworkPackage[]): void {
  const verified: CompiledModule[] = [];
  for (const source of packages) {
    const modules = readFrameworkModules(source);
    try {
      verifyPackage(modules, (id) => verified.find(({ self }) => sameModule(self, id)));
    } catch (cause) {
      if (!(cause instanceof VmError)) throw cause;
      throw new FrameworkError(`${source.path} fails verification: ${cause.message}`, { cause });
    }
    verified.push(...modules);
    if (source.id === SUI_FRAMEWORK) requireNativeContext(source, modules);
  }
}

/** Without `givenDir`, our own framework, which tests verify so that a start need not. */
export function loadFramework(givenDir?: string): Framework {
  const dir = givenDir ?? packagePath('generated', 'framework');
  const packages = FRAMEWORK_FILES.map(([file, id], position): FrameworkPackage => {
    const path = resolve(join(dir, file));
    const dependencies = FRAMEWORK_FILES.slice(0, position).map(([, dependency]) => dependency);
    return { id, path, bytecode: readBytecode(path), dependencies };
  });
  if (givenDir !== undefined) verifyFramework(packages);
  return { dir, packages };
}

export function readFrameworkModules({ id, path, bytecode }: FrameworkPackage): CompiledModule[] {
  if (bytecode.length === 0) throw new FrameworkError(`${path} holds no modules`);
  const names = new Set<string>();
  return bytecode.map((bytes, position) => {
    let module: CompiledModule;
    try {
      module = readModule(bytes);
    } catch (cause) {
      if (!(cause instanceof VmError)) throw cause;
      throw new FrameworkError(`Module ${position} of ${path} is malformed: ${cause.message}`, { cause });
    }
    const { address, name } = module.self;
    if (address !== id) {
      throw new FrameworkError(
        `${path} must hold modules of ${shortAddress(id)}, but has ${shortAddress(address)}::${name}`,
      );
    }
    if (names.has(name)) throw new FrameworkError(`${path} holds the module ${name} twice`);
    names.add(name);
    return module;
  });
}

export function systemPackageObject(source: FrameworkPackage, version: Version): PackageObject {
  const { id, bytecode, dependencies } = source;
  const modules = readFrameworkModules(source);
  const named = modules.map(({ self }, position) => [self.name, bytecode[position] as Uint8Array] as const);
  // Genesis publishes the packages like any other. An upgrade links to version 0, meaning the current one.
  const linkedVersion = version === 1n ? 1n : 0n;
  return sealObject({
    kind: 'package',
    id,
    version,
    modules: new Map(named.sort(([left], [right]) => (left < right ? -1 : 1))),
    typeOrigins: modules.flatMap(({ self, structs, enums }) =>
      [...structs, ...enums].map(({ handle }) => ({ module: self.name, name: handle.name, package: id })),
    ),
    linkage: new Map(
      dependencies.map((dependency) => [dependency, { id: dependency, version: linkedVersion }]),
    ),
    owner: { kind: 'immutable' },
    previousTransaction: ZERO_DIGEST,
    storageRebate: 0n,
  });
}

export function storedPackage(state: StateReader, id: ObjectId): PackageObject {
  const object = state.getObject(id);
  if (object?.kind !== 'package') throw new Error(`The system package ${id} is missing`);
  return object;
}

export function changedPackages(state: StateReader, framework: Framework): FrameworkPackage[] {
  return framework.packages.filter(({ id, bytecode }) => {
    const stored = [...storedPackage(state, id).modules.values()];
    const isOffered = (module: Uint8Array): boolean => bytecode.some((bytes) => bytesEqual(bytes, module));
    return stored.length !== bytecode.length || !stored.every(isOffered);
  });
}

export function frameworkDiffers(state: StateReader, framework: Framework): boolean {
  return changedPackages(state, framework).length > 0;
}
