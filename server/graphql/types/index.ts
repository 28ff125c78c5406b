import { connectionFields, edgeFields, pageInfoFields } from '../connection.js';
import type { Resolver, ResolverTable } from '../resolver.js';
import { addressTypes } from './address.js';
import { balanceTypes } from './balance.js';
import { checkpointTypes } from './checkpoint.js';
import { coinMetadataTypes } from './coin-metadata.js';
import { configTypes } from './config.js';
import { effectsTypes } from './effects.js';
import { epochTypes } from './epoch.js';
import { executionTypes } from './execution.js';
import { executionErrorTypes } from './execution-error.js';
import { moduleTypes } from './module.js';
import { moveObjectTypes } from './move-object.js';
import { moveTypeTypes } from './move-type.js';
import { moveValueTypes } from './move-value.js';
import { objectTypes } from './object.js';
import { packageTypes } from './package.js';
import { programTypes } from './program.js';
import { queryTypes } from './query.js';
import { signatureTypes } from './signature.js';
import { transactionTypes } from './transaction.js';
import { transactionKindTypes } from './transaction-kind.js';
import { validatorTypes } from './validator.js';

const TYPES: ResolverTable = {
  ...addressTypes,
  ...balanceTypes,
  ...checkpointTypes,
  ...coinMetadataTypes,
  ...configTypes,
  ...effectsTypes,
  ...epochTypes,
  ...executionTypes,
  ...executionErrorTypes,
  ...moduleTypes,
  ...moveObjectTypes,
  ...moveTypeTypes,
  ...moveValueTypes,
  ...objectTypes,
  ...packageTypes,
  ...programTypes,
  ...queryTypes,
  ...signatureTypes,
  ...transactionTypes,
  ...transactionKindTypes,
  ...validatorTypes,
  PageInfo: pageInfoFields,
  Connection: connectionFields,
  Edge: edgeFields,
};

/** `undefined` for a field that we do not resolve. */
export function resolverOf(typeName: string, fieldName: string): Resolver<never> | undefined {
  const fields = TYPES[typeName] ?? TYPES[/(Connection|Edge)$/.exec(typeName)?.[0] ?? ''];
  return fields && Object.hasOwn(fields, fieldName) ? fields[fieldName] : undefined;
}
