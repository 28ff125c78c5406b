// Sui's server ignores the type that a variable is declared with, and checks its value at each place of use.
import {
  type ASTVisitor,
  type DocumentNode,
  GraphQLError,
  type GraphQLSchema,
  getNullableType,
  Kind,
  type OperationDefinitionNode,
  parseType,
  TypeInfo,
  ValidationContext,
  type VariableDefinitionNode,
  type VariableNode,
  valueFromASTUntyped,
  visit,
} from 'graphql';
import type { Variables } from './selections.js';

export interface RetypedDocument {
  /** Declares each variable with the type of its place, and once more for each other type that it is used at. */
  readonly document: DocumentNode;
  /** For each of its declarations, the one that the client wrote. */
  readonly written: ReadonlyMap<VariableDefinitionNode, VariableDefinitionNode>;
}

/** A validation rule of Sui's that the GraphQL specification has dropped. */
export function noDefaultOfRequiredVariable(context: ValidationContext): ASTVisitor {
  return {
    VariableDefinition(node) {
      if (!node.defaultValue || node.type.kind !== Kind.NON_NULL_TYPE) return;
      const message = `Variable "$${node.variable.name.value}" is not nullable, so it can't have a default value`;
      context.reportError(new GraphQLError(message, { nodes: node }));
    },
  };
}

/** For a valid document. */
export function retypeVariables(schema: GraphQLSchema, valid: DocumentNode): RetypedDocument {
  const context = new ValidationContext(schema, valid, new TypeInfo(schema), () => {});
  const typesOfName = new Map<string, string[]>();
  const renamed = new Map<VariableNode, VariableNode>();
  const written = new Map<VariableDefinitionNode, VariableDefinitionNode>();

  function nameAt(node: VariableNode, type: string): VariableNode {
    const name = node.name.value;
    const types = typesOfName.get(name) ?? [];
    if (!types.includes(type)) typesOfName.set(name, types.concat(type));
    const isFirstType = (types[0] ?? type) === type;
    const variable = isFirstType ? node : { ...node, name: { ...node.name, value: `${name} as ${type}` } };
    renamed.set(node, variable);
    return variable;
  }

  function declarationsOf(operation: OperationDefinitionNode): VariableDefinitionNode[] {
    const given = new Map(operation.variableDefinitions?.map((each) => [each.variable.name.value, each]));
    const declarations = new Map<string, VariableDefinitionNode>();
    for (const usage of context.getRecursiveVariableUsages(operation)) {
      // A place inside a JSON literal has no type.
      const type = String(getNullableType(usage.type) ?? 'JSON');
      const variable = nameAt(usage.node, type);
      const original = given.get(usage.node.name.value);
      if (!original || declarations.has(variable.name.value)) continue;
      const { defaultValue: _, ...rest } = original;
      const declaration = { ...rest, variable, type: parseType(type, { noLocation: true }) };
      declarations.set(variable.name.value, declaration);
      written.set(declaration, original);
    }
    return [...declarations.values()];
  }

  const declared = valid.definitions.map((definition) =>
    definition.kind === Kind.OPERATION_DEFINITION ? declarationsOf(definition) : undefined,
  );
  const definitions = visit(valid, { Variable: { leave: (node) => renamed.get(node) } }).definitions.map(
    (definition, index) =>
      definition.kind === Kind.OPERATION_DEFINITION
        ? { ...definition, variableDefinitions: declared[index] ?? [] }
        : definition,
  );
  return { document: { ...valid, definitions }, written };
}

/** The request's variables, with their defaults, under the names of the retyped operation. */
export function retypedValues(
  { written }: RetypedDocument,
  operation: OperationDefinitionNode,
  given: Variables,
): Variables {
  const entries = (operation.variableDefinitions ?? []).flatMap((declaration): [string, unknown][] => {
    const original = written.get(declaration) ?? declaration;
    const name = original.variable.name.value;
    const key = declaration.variable.name.value;
    if (Object.hasOwn(given, name)) return [[key, given[name]]];
    if (original.defaultValue) return [[key, valueFromASTUntyped(original.defaultValue)]];
    if (original.type.kind !== Kind.NON_NULL_TYPE) return [];
    throw new GraphQLError(`Variable ${name} is not defined.`, { nodes: original });
  });
  return Object.fromEntries(entries);
}
