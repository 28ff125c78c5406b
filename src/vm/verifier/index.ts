import type { CompiledModule, FunctionDefinition } from '../bytecode/module.js';
import { invalidBytecode } from '../errors.js';
import type { HostBudget } from '../host-budget.js';
import { checkControlFlow } from './control-flow.js';
import {
  checkBodiesExist,
  checkConstants,
  checkFriends,
  checkNoInstantiationLoops,
  checkNoRecursiveTypes,
} from './declarations.js';
import { checkDuplicates, checkUnique } from './duplicates.js';
import { checkFreshIds } from './fresh-ids.js';
import { type FunctionBody, within } from './function-body.js';
import { checkLimits } from './limits.js';
import { checkLinking, type ModuleFinder } from './linking.js';
import { checkLocals } from './locals-safety.js';
import { checkReferences } from './reference-safety.js';
import { checkDeclaredTypes } from './signatures.js';
import { checkObjectTypes, checkSuiFunctions } from './sui-rules.js';
import { checkTypes } from './type-safety.js';
import { WorkMeter } from './work-meter.js';

export { findIncompatibility, type UpgradePolicy } from './compatibility.js';
export type { ModuleFinder } from './linking.js';

function inModule<Result>(module: CompiledModule, check: () => Result): Result {
  return within(() => `Module ${module.self.name}`, check);
}

function inFunction<Result>({ handle }: Pick<FunctionDefinition, 'handle'>, check: () => Result): Result {
  return within(() => `function ${handle.name}`, check);
}

function verifyFunction(definition: FunctionDefinition, meter: WorkMeter): FunctionBody[] {
  const { handle, code } = definition;
  if (!code) return [];
  const flow = checkControlFlow(code, meter);
  const body = { handle, code, flow, effects: checkTypes(handle, code, flow, meter), meter };
  checkLocals(body);
  checkReferences(body);
  return [body];
}

/** Move's own passes, which need no other module. Each relies on those before it. */
function verifyModule(module: CompiledModule, meter: WorkMeter): FunctionBody[] {
  checkLimits(module);
  checkDuplicates(module);
  checkBodiesExist(module);
  checkDeclaredTypes(module);
  checkConstants(module);
  checkFriends(module);
  checkNoRecursiveTypes(module, meter);
  const bodies = module.functions.flatMap((definition) =>
    inFunction(definition, () => verifyFunction(definition, meter)),
  );
  checkNoInstantiationLoops(module, meter);
  return bodies;
}

function verifySuiRules(module: CompiledModule, bodies: readonly FunctionBody[]): void {
  checkObjectTypes(module);
  for (const body of bodies) inFunction(body, () => checkFreshIds(body));
  checkSuiFunctions(module);
}

/**
 * Throws a `VmError` unless Sui would publish these modules, which must already have their package's original
 * ID as their address. `findDependency` is asked for modules of other packages, by original ID.
 */
export function verifyPackage(
  modules: readonly CompiledModule[],
  findDependency: ModuleFinder,
  budget?: HostBudget,
): void {
  const address = modules[0]?.self.address;
  if (modules.some(({ self }) => self.address !== address)) {
    throw invalidBytecode('The modules of a package must all have one address');
  }
  checkUnique('Module', modules, ({ self }) => self.name);
  const own = new Map(modules.map((module) => [module.self.name, module]));
  const findModule: ModuleFinder = (id) => (id.address === address ? own.get(id.name) : findDependency(id));

  // Sui's rules come last for all modules, because their failures are of another kind.
  const meter = new WorkMeter();
  const bodies = new Map(
    modules.map((module) => [module, inModule(module, () => verifyModule(module, meter))]),
  );
  for (const module of modules) inModule(module, () => checkLinking(module, findModule, meter));
  for (const [module, functions] of bodies) inModule(module, () => verifySuiRules(module, functions));
  budget?.work(meter.microseconds, 'verifying packages');
}
