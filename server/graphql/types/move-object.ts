import { asDynamicField, type DynamicField } from '../../../src/queries/dynamic-fields.js';
import { SUI_FRAMEWORK } from '../../../src/types/address.js';
import { encodeBcs } from '../../../src/types/bcs-writer.js';
import type { MoveObject } from '../../../src/types/object.js';
import { writeObjectData } from '../../../src/types/object-bcs.js';
import { isStruct } from '../../../src/types/type-tag.js';
import { Ability, PackageLoader } from '../../../src/vm/index.js';
import type { Resolvers, ResolverTable } from '../resolver.js';
import { packagesOf } from '../scope.js';
import { asType, latestSource, type ObjectSource } from '../sources.js';
import { parentFields } from './dynamic-fields.js';
import { objectNodeId } from './node-id.js';
import { storedFields } from './object.js';

export function moveObjectOf({ object }: ObjectSource): MoveObject | undefined {
  return object?.kind === 'move' ? object : undefined;
}

export function hasFrameworkType(source: ObjectSource, module: string, name: string): boolean {
  const object = moveObjectOf(source);
  return object !== undefined && isStruct(object.type, SUI_FRAMEWORK, module, name);
}

/** `IAddressable`, `IObject` and `IMoveObject`. */
export const moveObjectFields: Resolvers<ObjectSource> = {
  ...storedFields,
  ...parentFields,

  contents(source) {
    const object = moveObjectOf(source);
    return object && { scope: source.scope, type: object.type, bytes: object.contents };
  },

  // From the type, as on Sui: the flag in the object can be out of date.
  hasPublicTransfer(source) {
    const object = moveObjectOf(source);
    return (
      object &&
      (new PackageLoader(packagesOf(source.scope)).resolveType(object.type).abilities & Ability.Store) !== 0
    );
  },

  moveObjectBcs(source) {
    const object = moveObjectOf(source);
    return object && encodeBcs((writer) => writeObjectData(writer, object));
  },
};

const moveObject: Resolvers<ObjectSource> = {
  ...moveObjectFields,
  id: (source) => objectNodeId('MoveObject', source),
  asDynamicField: (source) => (hasFrameworkType(source, 'dynamic_field', 'Field') ? source : undefined),
  asCoinMetadata: (source) =>
    hasFrameworkType(source, 'coin', 'CoinMetadata') || hasFrameworkType(source, 'coin_registry', 'Currency')
      ? source
      : undefined,
};

function fieldOf(source: ObjectSource): DynamicField | undefined {
  const object = moveObjectOf(source);
  return object && asDynamicField(packagesOf(source.scope), object);
}

const dynamicField: Resolvers<ObjectSource> = {
  ...moveObjectFields,
  id: (source) => objectNodeId('DynamicField', source),

  name(source) {
    const field = fieldOf(source);
    return field && { scope: source.scope, ...field.name };
  },

  value(source) {
    const field = fieldOf(source);
    if (field?.childId) return asType('MoveObject', latestSource(source.scope, field.childId));
    return field && asType('MoveValue', { scope: source.scope, ...field.value });
  },
};

export const moveObjectTypes: ResolverTable = { MoveObject: moveObject, DynamicField: dynamicField };
