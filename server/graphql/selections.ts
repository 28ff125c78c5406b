import {
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type GraphQLCompositeType,
  type GraphQLField,
  GraphQLIncludeDirective,
  type GraphQLSchema,
  GraphQLSkipDirective,
  getArgumentValues,
  getDirectiveValues,
  getNamedType,
  Kind,
  SchemaMetaFieldDef,
  type SelectionNode,
  type SelectionSetNode,
  TypeMetaFieldDef,
  TypeNameMetaFieldDef,
} from 'graphql';

export type Variables = Readonly<Record<string, unknown>>;

/** A field of an operation, with its fragments spread and its variables filled in. */
export interface SelectedField {
  readonly node: FieldNode;
  readonly definition: GraphQLField<unknown, unknown>;
  /** `Type.field`. */
  readonly coordinate: string;
  /** The alias, or else the name. */
  readonly key: string;
  readonly args: Variables;
  /** By `@skip` or `@include`. Sui's limits count such a field all the same. */
  readonly isSkipped: boolean;
  readonly children: readonly SelectedField[];
}

const META_FIELDS = new Map(
  [SchemaMetaFieldDef, TypeMetaFieldDef, TypeNameMetaFieldDef].map((field) => [field.name, field]),
);

export function fragmentsOf({ definitions }: DocumentNode): Map<string, FragmentDefinitionNode> {
  const fragments = definitions.filter((definition) => definition.kind === Kind.FRAGMENT_DEFINITION);
  return new Map(fragments.map((fragment) => [fragment.name.value, fragment]));
}

export function withDescendants(fields: readonly SelectedField[]): SelectedField[] {
  return fields.flatMap((field) => [field, ...withDescendants(field.children)]);
}

export function isConnection({ type }: GraphQLField<unknown, unknown>): boolean {
  return getNamedType(type).name.endsWith('Connection');
}

/** For a valid document within the limits on depth and nodes, which is what keeps the result small. */
export function selectedFields(
  schema: GraphQLSchema,
  document: DocumentNode,
  variables: Variables,
  rootType: GraphQLCompositeType,
  root: SelectionSetNode,
): SelectedField[] {
  const fragments = fragmentsOf(document);
  const skips = (node: SelectionNode): boolean =>
    getDirectiveValues(GraphQLSkipDirective, node, variables)?.if === true ||
    getDirectiveValues(GraphQLIncludeDirective, node, variables)?.if === false;

  function expand(
    parent: GraphQLCompositeType,
    selectionSet: SelectionSetNode | undefined,
    isParentSkipped: boolean,
  ): SelectedField[] {
    return (selectionSet?.selections ?? []).flatMap((node) => {
      const isSkipped = isParentSkipped || skips(node);
      if (node.kind !== Kind.FIELD) {
        const fragment = node.kind === Kind.INLINE_FRAGMENT ? node : fragments.get(node.name.value);
        const condition = fragment?.typeCondition && schema.getType(fragment.typeCondition.name.value);
        return expand((condition ?? parent) as GraphQLCompositeType, fragment?.selectionSet, isSkipped);
      }
      const name = node.name.value;
      const definition =
        META_FIELDS.get(name) ?? ('getFields' in parent ? parent.getFields()[name] : undefined);
      if (!definition) return [];
      return {
        node,
        definition,
        coordinate: `${parent.name}.${name}`,
        key: node.alias?.value ?? name,
        args: getArgumentValues(definition, node, variables),
        isSkipped,
        children: expand(getNamedType(definition.type) as GraphQLCompositeType, node.selectionSet, isSkipped),
      };
    });
  }

  return expand(rootType, root, false);
}
