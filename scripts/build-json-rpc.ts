// Compiles the parameter schemas of openrpc/ into generated/, so that a running node never loads ajv.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import standalone from 'ajv/dist/standalone/index.js';
import { openRpcDocument } from '../server/json-rpc/document.js';
import { BUILT_VALIDATORS, createAjv, exportNameOf, signatureOf } from '../server/json-rpc/validators.js';
import { packagePath } from '../src/types/package-root.js';

export function buildJsonRpcValidators(): void {
  const methods = openRpcDocument().methods.filter((method) => !method['x-alias-of']);
  const exported = Object.fromEntries(methods.map(({ name }) => [exportNameOf(name), `params-${name}`]));
  const validators = standalone.default(createAjv({ code: { source: true } }), exported);
  const signatures = Object.fromEntries(methods.map((method) => [method.name, signatureOf(method)]));
  const path = packagePath(...BUILT_VALIDATORS);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `${validators}\nexports.signatures = ${JSON.stringify(signatures)};\n`);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) buildJsonRpcValidators();
