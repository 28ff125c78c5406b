import {
  type DocumentNode,
  GraphQLError,
  type GraphQLSchema,
  getOperationAST,
  getVariableValues,
  NoUnusedFragmentsRule,
  type OperationDefinitionNode,
  parse,
  specifiedRules,
  UniqueFragmentNamesRule,
  VariablesInAllowedPositionRule,
  validate,
} from 'graphql';
import { checkDepthAndNodes, checkOutputNodes, checkPayload } from './cost.js';
import { codedError, type ErrorCode } from './errors.js';
import { type SelectedField, selectedFields, type Variables } from './selections.js';
import {
  noDefaultOfRequiredVariable,
  type RetypedDocument,
  retypedValues,
  retypeVariables,
} from './variables.js';

export interface GraphqlRequest {
  readonly query: string;
  readonly variables: Variables;
  readonly operationName: string | undefined;
  /** Of the whole body. */
  readonly bytes: number;
}

export interface Operation {
  readonly document: DocumentNode;
  readonly definition: OperationDefinitionNode;
  readonly variables: Variables;
  readonly fields: readonly SelectedField[];
}

/** The request is answered with these errors, and nothing runs. */
export class Refusal extends Error {
  override readonly name = 'Refusal';

  constructor(readonly errors: readonly GraphQLError[]) {
    super(errors[0]?.message);
  }
}

const MAX_KEPT_DOCUMENTS = 100;
const MAX_KEPT_QUERY_LENGTH = 10_000;
const RULES = [
  ...specifiedRules.filter((rule) => rule !== VariablesInAllowedPositionRule),
  noDefaultOfRequiredVariable,
];

function refusal(code: ErrorCode, errors: readonly GraphQLError[]): Refusal {
  for (const { extensions } of errors) extensions.code ??= code;
  return new Refusal(errors);
}

function requireValid(errors: readonly GraphQLError[]): void {
  if (errors.length > 0) throw refusal('GRAPHQL_VALIDATION_FAILED', errors);
}

function validDocument(schema: GraphQLSchema, query: string): RetypedDocument {
  let document: DocumentNode;
  try {
    document = parse(query);
  } catch (error) {
    throw error instanceof GraphQLError ? refusal('GRAPHQL_PARSE_FAILED', [error]) : error;
  }
  // Full validation is quadratic in the fields, so it waits until all of them have been counted.
  requireValid(validate(schema, document, [UniqueFragmentNamesRule, NoUnusedFragmentsRule]));
  checkDepthAndNodes(document);
  // Sui lets the members of a union give one name to fields of different types, and queries rely on it.
  requireValid(
    validate(schema, document, RULES).filter(
      ({ message }) => !message.includes('they return conflicting types'),
    ),
  );
  return retypeVariables(schema, document);
}

function operationOf(schema: GraphQLSchema, retyped: RetypedDocument, request: GraphqlRequest): Operation {
  const { document } = retyped;
  const { operationName, bytes } = request;
  const definition = getOperationAST(document, operationName);
  if (!definition) {
    const message =
      operationName === undefined
        ? 'Operation name required in request.'
        : `Unknown operation named "${operationName}"`;
    throw codedError('GRAPHQL_VALIDATION_FAILED', message);
  }
  const rootType = schema.getRootType(definition.operation);
  if (!rootType) throw codedError('GRAPHQL_VALIDATION_FAILED', `${definition.operation} not supported`);
  const variables = retypedValues(retyped, definition, request.variables);
  const { coerced, errors } = getVariableValues(schema, definition.variableDefinitions ?? [], variables, {
    maxErrors: 10,
  });
  if (errors) throw refusal('GRAPHQL_VALIDATION_FAILED', errors);
  const fields = selectedFields(schema, document, coerced, rootType, definition.selectionSet);
  checkPayload(fields, variables, bytes);
  checkOutputNodes(fields);
  return { document, definition, variables, fields };
}

/** Parses and checks a request. Clients send the same few queries, so valid documents are kept. */
export function createPreparer(schema: GraphQLSchema): (request: GraphqlRequest) => Operation {
  const documents = new Map<string, RetypedDocument>();
  return (request) => {
    try {
      const document = documents.get(request.query) ?? validDocument(schema, request.query);
      if (documents.size >= MAX_KEPT_DOCUMENTS) documents.clear();
      if (request.query.length <= MAX_KEPT_QUERY_LENGTH) documents.set(request.query, document);
      return operationOf(schema, document, request);
    } catch (error) {
      // The parser and the coercion of values recurse, and a request can nest deeper than the stack.
      if (error instanceof RangeError)
        throw codedError('GRAPHQL_PARSE_FAILED', 'The request is nested too deeply');
      throw error instanceof GraphQLError ? refusal('GRAPHQL_VALIDATION_FAILED', [error]) : error;
    }
  };
}
