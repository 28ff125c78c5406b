import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Ajv, Options, ValidateFunction } from 'ajv';
import { packagePath } from '../../src/types/package-root.js';
import { type MethodSpec, openRpcDocument } from './document.js';

export const BUILT_VALIDATORS = ['generated', 'json-rpc-validators.cjs'] as const;

export interface Signature {
  readonly names: readonly string[];
  readonly takesMembersByName: boolean;
}

/** Checks parameters that have been put into one object, by name. */
export interface Validator extends Signature {
  readonly validate: ValidateFunction;
}

type BuiltValidators = { signatures: Record<string, Signature> } & Record<string, unknown>;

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

export function signatureOf({ params }: MethodSpec): Signature {
  return {
    names: params.map(({ name }) => name),
    takesMembersByName: params[0]?.['x-members-by-name'] ?? false,
  };
}

/** Names such as `rpc.discover` cannot be exported as they are. */
export function exportNameOf(method: string): string {
  return `validate_${method.replaceAll('.', '_')}`;
}

const validators = new Map<string, Validator>();
let ajv: Ajv | undefined;

function load(method: string): Validator {
  const path = packagePath(...BUILT_VALIDATORS);
  const built: BuiltValidators | undefined = existsSync(path) ? require(path) : undefined;
  const signature = built?.signatures[method];
  if (signature) return { ...signature, validate: built[exportNameOf(method)] as ValidateFunction };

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
