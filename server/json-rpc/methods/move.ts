import type { LedgerReader } from '../../../src/ledger/reader.js';
import type { PackageObject } from '../../../src/types/object.js';
import { isIdentifier } from '../../../src/types/type-tag.js';
import { type CompiledModule, readModule, type SignatureToken } from '../../../src/vm/index.js';
import { invalidRequest } from '../errors.js';
import { addressOf } from '../params.js';
import { renderFunction, renderModule, renderStruct } from '../render/abi.js';
import { sortedRecord } from '../render/basics.js';
import type { Methods } from './context.js';

interface ModuleParams {
  package: string;
  module_name: string;
}

function requirePackage(ledger: LedgerReader, text: string): PackageObject {
  const id = addressOf(text);
  const object = ledger.getObject(id);
  if (!object) throw invalidRequest(`Package object does not exist with ID ${id}`);
  if (object.kind !== 'package') throw invalidRequest(`Object is not a package with ID ${id}`);
  return object;
}

function requireModule(ledger: LedgerReader, params: ModuleParams): CompiledModule {
  const bytes = requirePackage(ledger, params.package).modules.get(params.module_name);
  if (!bytes) throw invalidRequest(`No module found with module name ${params.module_name}`);
  return readModule(bytes);
}

function identifier(name: string): string {
  if (!isIdentifier(name)) throw invalidRequest(`Invalid identifier '${name}'`);
  return name;
}

/** Sui counts every struct as an object here, strings too. */
function argumentKind(token: SignatureToken): unknown {
  if (token.kind === 'reference')
    return { Object: token.mutable ? 'ByMutableReference' : 'ByImmutableReference' };
  return token.kind === 'datatype' ? { Object: 'ByValue' } : 'Pure';
}

export const moveMethods: Methods = {
  sui_getNormalizedMoveModulesByPackage(params: { package: string }, { ledger }): object {
    const { modules } = requirePackage(ledger, params.package);
    return sortedRecord(Array.from(modules, ([name, bytes]) => [name, renderModule(readModule(bytes))]));
  },

  sui_getNormalizedMoveModule: (params: ModuleParams, { ledger }): object =>
    renderModule(requireModule(ledger, params)),

  sui_getNormalizedMoveStruct(params: ModuleParams & { struct_name: string }, { ledger }): object {
    const definition = requireModule(ledger, params).datatypesByName.get(identifier(params.struct_name));
    if (definition?.kind !== 'struct')
      throw invalidRequest(`No struct was found with struct name ${params.struct_name}`);
    return renderStruct(definition);
  },

  sui_getNormalizedMoveFunction(params: ModuleParams & { function_name: string }, { ledger }): object {
    const definition = requireModule(ledger, params).functionsByName.get(identifier(params.function_name));
    if (!definition) throw invalidRequest(`No function was found with function name ${params.function_name}`);
    return renderFunction(definition);
  },

  sui_getMoveFunctionArgTypes(
    params: { package: string; module: string; function: string },
    { ledger },
  ): unknown[] {
    const bytes = requirePackage(ledger, params.package).modules.get(params.module);
    const name = identifier(params.function);
    const definition = bytes && readModule(bytes).functionsByName.get(name);
    if (!definition) throw invalidRequest(`No parameters found for function ${name}`);
    return definition.handle.parameters.map(argumentKind);
  },
};
