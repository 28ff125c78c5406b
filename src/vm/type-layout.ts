import type { FieldLayout, TypeLayout } from '../types/layout.js';
import type { StructTag } from '../types/type-tag.js';
import { VmError } from './errors.js';
import { RUNTIME_LIMITS } from './limits.js';
import type { RuntimeField, RuntimeType } from './runtime-type.js';
import { valueTooDeep } from './value-depth.js';

/** Builds a layout within Sui's limits, which also bound the work: a small type can unfold exponentially. */
export function layoutOf(root: RuntimeType): TypeLayout {
  let nodes = 0;

  const fieldLayouts = (fields: readonly RuntimeField[], depth: number): FieldLayout[] =>
    fields.map(({ name, type }) => ({ name, layout: build(type, depth + 1) }));

  function build(type: RuntimeType, depth: number): TypeLayout {
    if (nodes > RUNTIME_LIMITS.layoutNodes) {
      throw new VmError(
        'TooManyTypeNodes',
        `The layout of ${root} has more than ${RUNTIME_LIMITS.layoutNodes} nodes`,
      );
    }
    if (depth > RUNTIME_LIMITS.valueDepth) throw valueTooDeep();
    nodes += 1 + type.variants.length;
    switch (type.kind) {
      case 'vector':
        return { kind: 'vector', element: build(type.element, depth + 1) };
      case 'struct':
        return { kind: 'struct', fields: fieldLayouts(type.fields, depth), type: type.tag as StructTag };
      case 'enum': {
        const variants = type.variants.map(({ name, fields }) => ({
          name,
          fields: fieldLayouts(fields, depth),
        }));
        return { kind: 'enum', variants, type: type.tag as StructTag };
      }
      default:
        return { kind: type.kind };
    }
  }

  return build(root, 1);
}
