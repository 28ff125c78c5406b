// Compiles the parameter schemas of openrpc/ into generated/, so that a running node never loads ajv.
import { fileURLToPath } from 'node:url';
import standalone from 'ajv/dist/standalone/index.js';
import { openRpcDocument } from '../server/json-rpc/document.js';
import { builtValidatorPath, createAjv, signatureOf } from '../server/json-rpc/validators.js';
import { writeFileAtomically } from '../src/toolchain/support/files.js';

export function buildJsonRpcValidators(): void {
  const ajv = createAjv({ code: { source: true } });
  for (const method of openRpcDocument().methods) {
    if (method['x-alias-of']) continue;
    const code = standalone.default(ajv, { validate: `params-${method.name}` });
    const signature = JSON.stringify(signatureOf(method));
    writeFileAtomically(
      builtValidatorPath(method.name),
      Buffer.from(`${code}\nObject.assign(exports, ${signature});\n`),
    );
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) buildJsonRpcValidators();
