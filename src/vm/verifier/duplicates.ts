import { toHex } from '../../types/bytes.js';
import type { CompiledModule, ModuleId, Signature } from '../bytecode/module.js';
import { formatMember, formatModule, formatToken } from '../bytecode/tokens.js';
import { invalidBytecode } from '../errors.js';

export function checkUnique<Entry>(
  what: string,
  entries: readonly Entry[],
  keyOf: (entry: Entry) => string,
): void {
  const seen = new Set<string>();
  for (const entry of entries) {
    const key = keyOf(entry);
    if (seen.has(key)) throw invalidBytecode(`${what} ${key.slice(0, 200)} appears twice`);
    seen.add(key);
  }
}

interface Handle {
  readonly module: ModuleId;
  readonly name: string;
}

/** The handles that name this module must be exactly those it defines. */
function checkDefinitions(
  module: CompiledModule,
  handles: readonly Handle[],
  defined: readonly Handle[],
): void {
  checkUnique('the definition of', defined, formatMember);
  const foreign = defined.find((handle) => handle.module !== module.self);
  if (foreign) throw invalidBytecode(`it defines ${formatMember(foreign)}, which belongs to another module`);
  const definedHandles = new Set(defined);
  const missing = handles.find((handle) => handle.module === module.self && !definedHandles.has(handle));
  if (missing) throw invalidBytecode(`it declares ${missing.name} without defining it`);
}

/** After this pass, two handles of a module are the same thing only if they are the same object. */
export function checkDuplicates(module: CompiledModule): void {
  const nameOf = ({ name }: { readonly name: string }): string => name;
  checkUnique('the name', module.identifiers, String);
  checkUnique('the address', module.addresses, String);
  checkUnique('the module', module.moduleHandles, formatModule);
  checkUnique('the friend', module.friends, formatModule);
  checkUnique('the datatype', module.datatypeHandles, formatMember);
  checkUnique('the function', module.functionHandles, formatMember);
  checkUnique('the signature', module.signatures, (signature) => `(${signature.map(formatToken)})`);
  checkUnique('the constant', module.constants, ({ type, data }) => `${formatToken(type)} 0x${toHex(data)}`);

  const signatureIndexes = new Map(module.signatures.map((signature, index) => [signature, index]));
  const instance = (name: string, typeArguments: Signature): string =>
    `${name} with signature ${signatureIndexes.get(typeArguments)}`;
  checkUnique('the instance of', module.functionInstantiations, (use) =>
    instance(formatMember(use.function), use.typeArguments),
  );
  checkUnique('the instance of', module.structInstantiations, (use) =>
    instance(use.struct.handle.name, use.typeArguments),
  );
  checkUnique('the instance of', module.enumInstantiations, (use) =>
    instance(use.enum.handle.name, use.typeArguments),
  );
  checkUnique('the instance of', module.fieldInstantiations, (use) =>
    instance(`${use.struct.handle.name}.${use.field}`, use.typeArguments),
  );
  checkUnique('the field', module.fieldHandles, (use) => `${use.struct.handle.name}.${use.field}`);
  checkUnique('the variant', module.variantHandles, (use) => `${use.enum.handle.name}.${use.tag}`);

  for (const { fields } of module.structs) checkUnique('the field', fields, nameOf);
  for (const { variants } of module.enums) {
    checkUnique('the variant', variants, nameOf);
    for (const { fields } of variants) checkUnique('the field', fields, nameOf);
  }
  const handleOf = ({ handle }: { readonly handle: Handle }): Handle => handle;
  checkDefinitions(module, module.datatypeHandles, [...module.structs, ...module.enums].map(handleOf));
  checkDefinitions(module, module.functionHandles, module.functions.map(handleOf));
}
