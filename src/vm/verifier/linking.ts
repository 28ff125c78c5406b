import { isSystemPackage } from '../../types/address.js';
import {
  type AbilitySet,
  type CompiledModule,
  type DatatypeHandle,
  type FunctionHandle,
  hasAbilities,
  type ModuleId,
  sameModule,
} from '../bytecode/module.js';
import { formatMember, formatModule, signaturesEqual } from '../bytecode/tokens.js';
import { VmError } from '../errors.js';
import { reachableFrom } from './graph.js';
import type { WorkMeter } from './work-meter.js';

export type ModuleFinder = (id: ModuleId) => CompiledModule | undefined;

function linkError(message: string): VmError {
  return new VmError('LinkerError', message);
}

/** Whether whatever meets the constraints `assumed` also meets those in `actual`. */
export function constraintsSuffice(assumed: readonly AbilitySet[], actual: readonly AbilitySet[]): boolean {
  return (
    assumed.length === actual.length &&
    assumed.every((set, index) => hasAbilities(set, actual[index] as AbilitySet))
  );
}

function checkDatatypeImport(imported: DatatypeHandle, owner: CompiledModule): void {
  const actual = owner.datatypesByName.get(imported.name)?.handle;
  if (!actual) throw linkError(`type ${formatMember(imported)} does not exist`);
  const constraints = (handle: DatatypeHandle): AbilitySet[] =>
    handle.typeParameters.map((each) => each.constraints);
  const matches =
    hasAbilities(actual.abilities, imported.abilities) &&
    constraintsSuffice(constraints(imported), constraints(actual)) &&
    imported.typeParameters.every(
      ({ isPhantom }, index) => !isPhantom || actual.typeParameters[index]?.isPhantom,
    );
  if (!matches)
    throw linkError(`type ${formatMember(imported)} has other abilities or parameters than it expects`);
}

function checkFunctionImport(imported: FunctionHandle, owner: CompiledModule, caller: ModuleId): void {
  const actual = owner.functionsByName.get(imported.name);
  if (!actual) throw linkError(`function ${formatMember(imported)} does not exist`);
  const isFriend =
    actual.visibility === 'Friend' && owner.friends.some((friend) => sameModule(friend, caller));
  if (actual.visibility !== 'Public' && !isFriend)
    throw linkError(`function ${formatMember(imported)} is not visible to it`);
  const matches =
    constraintsSuffice(imported.typeParameters, actual.handle.typeParameters) &&
    signaturesEqual(imported.parameters, actual.handle.parameters) &&
    signaturesEqual(imported.returns, actual.handle.returns);
  if (!matches) throw linkError(`function ${formatMember(imported)} has another signature than it expects`);
}

/** Everything the module imports exists, is visible to it, is what it expects, and does not import it back. */
export function checkLinking(module: CompiledModule, findModule: ModuleFinder, meter: WorkMeter): void {
  const getModule = (id: ModuleId): CompiledModule => {
    const found = findModule(id);
    if (!found) throw linkError(`module ${formatModule(id)} is not among its package's dependencies`);
    return found;
  };
  for (const id of module.moduleHandles) getModule(id);
  for (const handle of module.datatypeHandles) {
    if (handle.module !== module.self) checkDatatypeImport(handle, getModule(handle.module));
  }
  for (const handle of module.functionHandles) {
    if (handle.module !== module.self) checkFunctionImport(handle, getModule(handle.module), module.self);
  }

  // No path leads back out of the framework, so there is no need to decode it.
  const mayLeadBack = ({ address }: ModuleId): boolean =>
    address === module.self.address || !isSystemPackage(address);
  const imports = (importer: CompiledModule): CompiledModule[] =>
    importer.moduleHandles.filter((id) => id !== importer.self && mayLeadBack(id)).map(getModule);
  if (reachableFrom(module, imports, meter).has(module))
    throw linkError('it depends on itself through other modules');
}
