import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Ajv, Options, ValidateFunction } from 'ajv';
import { packagePath } from '../../src/types/package-root.js';
import { type MethodSpec, openRpcDocument, type Schema } from './document.js';

/** The members of an object whose schema lets others pass, and theirs in turn. */
export interface Members {
  readonly [name: string]: Members | null;
}

export interface Signature {
  readonly names: readonly string[];
  readonly takesMembersByName: boolean;
  readonly members: Members;
}

/** Checks parameters that have been put into one object, by name. */
export interface Validator extends Signature {
  readonly validate: ValidateFunction;
}

const require = createRequire(import.meta.url);

/** An ajv that knows the document's schemas, and each method's parameters under `params-<method>`. */
export function createAjv(options: Options = {}): Ajv {
  const AjvClass: typeof Ajv = require('ajv').Ajv;
  // Errors carry their schema, whose description says what was expected.
  const ajv = new AjvClass({
    verbose: true,
    strict: false,
    validateSchema: false,
    inlineRefs: false,
    ...options,
  });
  const { components, methods } = openRpcDocument();
  ajv.addSchema({ components }, 'openrpc');
  for (const { name, params } of methods) {
    const required = params.filter((parameter) => parameter.required).map((parameter) => parameter.name);
    const properties = Object.fromEntries(params.map((parameter) => [parameter.name, parameter.schema]));
    ajv.addSchema(inDocument({ type: 'object', required, properties }), `params-${name}`);
  }
  return ajv;
}

/** A part of the document as a schema of its own, for an ajv from `createAjv`. */
export function inDocument(schema: object): object {
  return JSON.parse(JSON.stringify(schema).replaceAll('"#/components/', '"openrpc#/components/'));
}

function membersOf({ $ref, anyOf, properties, additionalProperties }: Schema): Members | null {
  if (typeof $ref === 'string')
    return membersOf(openRpcDocument().components.schemas[$ref.split('/').at(-1) as string] as Schema);
  const [only, ...others] = ((anyOf ?? []) as Schema[]).filter(({ type }) => type !== 'null');
  if (only && others.length === 0) return membersOf(only);
  if (!properties || additionalProperties !== undefined) return null;
  return Object.fromEntries(Object.entries(properties).map(([name, schema]) => [name, membersOf(schema)]));
}

export function signatureOf({ params }: MethodSpec): Signature {
  return {
    names: params.map(({ name }) => name),
    takesMembersByName: params[0]?.['x-members-by-name'] ?? false,
    members: Object.fromEntries(params.map(({ name, schema }) => [name, membersOf(schema)])),
  };
}

/** One file for each method, so that a call loads only its own. */
export function builtValidatorPath(method: string): string {
  return packagePath('generated', 'json-rpc', `${method}.cjs`);
}

const validators = new Map<string, Validator>();
let ajv: Ajv | undefined;

function load(method: string): Validator {
  const path = builtValidatorPath(method);
  if (existsSync(path)) return require(path);

  // Loading ajv and compiling take longer than the node takes to start, so only an unbuilt checkout does it.
  const spec = openRpcDocument().methods.find(({ name }) => name === method);
  if (!spec) throw new Error(`openrpc/ does not describe ${method}`);
  ajv ??= createAjv();
  return { ...signatureOf(spec), validate: ajv.getSchema(`params-${method}`) as ValidateFunction };
}

export function validatorOf(method: string): Validator {
  let validator = validators.get(method);
  if (!validator) {
    validator = load(method);
    validators.set(method, validator);
  }
  return validator;
}
