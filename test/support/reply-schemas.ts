import type { ValidateFunction } from 'ajv';
import { openRpcDocument } from '../../server/json-rpc/document.js';
import { createAjv, inDocument } from '../../server/json-rpc/validators.js';

const ajv = createAjv({ verbose: false });
const validators = new Map<string, ValidateFunction>();

function check(method: string, part: 'result' | 'notification', value: unknown): void {
  const key = `${part} of ${method}`;
  let validate = validators.get(key);
  if (!validate) {
    const spec = openRpcDocument().methods.find(({ name }) => name === method);
    const schema = part === 'result' ? spec?.result.schema : spec?.['x-notification'];
    if (!schema) throw new Error(`openrpc/ does not describe the ${key}`);
    validate = ajv.compile(inDocument(schema));
    validators.set(key, validate);
  }
  if (validate(value)) return;
  throw new Error(
    `The ${key} breaks its schema: ${ajv.errorsText(validate.errors)}\n${JSON.stringify(value)?.slice(0, 2000)}`,
  );
}

/** Throws unless `result` is what openrpc/ says the method returns. */
export function checkReply(method: string, result: unknown): void {
  check(method, 'result', result);
}

/** The same for what a subscription sends. */
export function checkNotification(method: string, result: unknown): void {
  check(method, 'notification', result);
}
