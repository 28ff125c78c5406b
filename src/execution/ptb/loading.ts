import { type ObjectId, SYSTEM_PACKAGE_IDS } from '../../types/address.js';
import { GAS } from '../../types/protocol.js';
import type { Command, MoveCall, Program } from '../../types/transaction.js';
import type { TypeTag } from '../../types/type-tag.js';
import {
  type CompiledModule,
  type GasMeter,
  type LoadedPackage,
  type MoveFunction,
  type PackageLoader,
  type RuntimeType,
  readModule,
  VmError,
} from '../../vm/index.js';
import { failure, forEachCommand, inCommand, upgradeFailure } from './failures.js';
import { LinkageTable } from './linkage.js';
import { chargeLinkage } from './translation-gas.js';

/** The package that a Publish or Upgrade command carries. */
export interface PackagePayload {
  readonly bytecode: readonly Uint8Array[];
  readonly modules: readonly CompiledModule[];
  readonly dependencies: readonly ObjectId[];
}

/** A command with what it names looked up. */
export interface LoadedCommand {
  readonly index: number;
  readonly command: Command;
  /** Of a MoveCall. */
  callee?: MoveFunction;
  /** Of a MakeMoveVec that names its type. */
  elementType?: RuntimeType;
  payload?: PackagePayload;
}

export function hasInit(module: CompiledModule): boolean {
  return module.functionsByName.has('init');
}

export function requirePackage(packages: PackageLoader, id: ObjectId): LoadedPackage {
  const found = packages.findPackage(id);
  if (!found) throw failure({ kind: 'PublishUpgradeMissingDependency' }, `Package ${id} does not exist`);
  return found;
}

function loadTypeArgument(packages: PackageLoader, tag: TypeTag, argumentIdx: number): RuntimeType {
  try {
    return packages.resolveType(tag);
  } catch (error) {
    if (!(error instanceof VmError)) throw error;
    if (error.status !== 'TypeNotFound' && error.status !== 'ConstraintNotSatisfied') throw error;
    throw failure({ kind: 'TypeArgumentError', argumentIdx, error: error.status }, error.message);
  }
}

function loadCall(packages: PackageLoader, meter: GasMeter, call: MoveCall): MoveFunction {
  const typeArguments = call.typeArguments.map((tag, index) => loadTypeArgument(packages, tag, index));
  const target = requirePackage(packages, call.package);
  const definition = target.findModule(call.module)?.functionsByName.get(call.function);
  if (!definition) {
    const message = `Could not resolve function '${call.function}' in module '${call.package}::${call.module}'`;
    throw failure({ kind: 'FunctionNotFound' }, message);
  }
  const linkage = new LinkageTable();
  linkage.addCall(target, definition.visibility === 'Public', typeArguments);
  chargeLinkage(meter, linkage);
  try {
    return packages.getFunction(call.package, call.module, call.function, typeArguments);
  } catch (error) {
    // Sui keeps `TypeArityMismatch` for the arguments of a type; those of a function are the VM's to refuse.
    if (!(error instanceof VmError) || error.status !== 'TypeArityMismatch') throw error;
    throw failure({ kind: 'VMVerificationOrDeserializationError' }, error.message);
  }
}

function loadPayload(
  packages: PackageLoader,
  meter: GasMeter,
  bytecode: readonly Uint8Array[],
  dependencies: readonly ObjectId[],
): PackagePayload {
  const linkage = new LinkageTable();
  for (const id of dependencies) linkage.require(requirePackage(packages, id), true);
  chargeLinkage(meter, linkage);
  return { bytecode, modules: bytecode.map((bytes) => readModule(bytes)), dependencies };
}

function loadCommand(
  packages: PackageLoader,
  meter: GasMeter,
  command: Command,
  index: number,
): LoadedCommand {
  switch (command.kind) {
    case 'MoveCall':
      return { index, command, callee: loadCall(packages, meter, command) };
    case 'MakeMoveVec':
      if (!command.type) return { index, command };
      return { index, command, elementType: loadTypeArgument(packages, command.type, 0) };
    case 'Publish':
    case 'Upgrade':
      return { index, command, payload: loadPayload(packages, meter, command.modules, command.dependencies) };
    default:
      return { index, command };
  }
}

/** Whether an upgrade brings a new module with an `init`. An existing module cannot gain one. */
function upgradeRunsInit(current: LoadedPackage, { modules }: PackagePayload): boolean {
  let runsInit = false;
  for (const module of modules.filter(hasInit)) {
    const existing = current.findModule(module.self.name);
    if (!existing) runsInit = true;
    else if (!hasInit(existing)) {
      const message = `An upgrade cannot add an init function to the existing module ${module.self.name}`;
      throw upgradeFailure({ kind: 'IncompatibleUpgrade' }, message);
    }
  }
  return runsInit;
}

/** All of a transaction's calls run against the same version of each package. */
function linkCommands(packages: PackageLoader, commands: readonly LoadedCommand[]): void {
  const linkage = new LinkageTable();
  const pinDependencies = ({ dependencies }: PackagePayload): void => {
    for (const id of dependencies) linkage.require(requirePackage(packages, id), true);
  };
  forEachCommand(commands, ({ command, callee, elementType, payload }) => {
    if (callee)
      linkage.addCall(callee.owner, callee.definition.visibility === 'Public', callee.typeArguments);
    if (elementType) linkage.addType(elementType);
    if (command.kind === 'Publish' && payload?.modules.some(hasInit)) pinDependencies(payload);
  });
  forEachCommand(commands, ({ command, payload }) => {
    if (command.kind !== 'Upgrade' || !payload) return;
    const current = requirePackage(packages, command.package);
    if (!upgradeRunsInit(current, payload)) return;
    // When the program also uses the current version, the upgrade cannot move any version already chosen.
    if (linkage.has(current.originalId)) {
      for (const id of payload.dependencies) linkage.freeze(requirePackage(packages, id).originalId);
    }
    pinDependencies(payload);
  });
  for (const loaded of commands) {
    const { command, callee } = loaded;
    if (command.kind !== 'MoveCall' || !callee || !linkage.relinks(callee.owner)) continue;
    const unified = packages.link([...linkage.packageIds, ...SYSTEM_PACKAGE_IDS]);
    const { package: id, module, function: name } = command;
    loaded.callee = packages.getFunction(id, module, name, callee.typeArguments, unified);
  }
}

/** Looks up every type, function and package of a program, and links them. */
export function loadCommands(packages: PackageLoader, meter: GasMeter, program: Program): LoadedCommand[] {
  const commands = program.commands.map((command, index) => {
    try {
      return loadCommand(packages, meter, command, index);
    } catch (error) {
      throw inCommand(error, index);
    }
  });
  for (const { payload } of commands) {
    for (const bytes of payload?.bytecode ?? []) meter.deduct(GAS.publishCostPerByte * bytes.length);
  }
  linkCommands(packages, commands);
  return commands;
}
