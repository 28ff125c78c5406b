import { VmError } from '../../vm/index.js';

/** What one program may do to objects. */
export interface ObjectLimits {
  /** Applies separately to the IDs created, deleted and transferred. */
  readonly ids: number;
  /** Dynamic fields and the objects in them, looked up or added. */
  readonly children: number;
  /** In bytes of BCS. */
  readonly objectSize: number;
}

export const USER_LIMITS: ObjectLimits = { ids: 2048, children: 1000, objectSize: 256_000 };
export const SYSTEM_LIMITS: ObjectLimits = {
  ids: 32_768,
  children: 16_000,
  objectSize: Number.POSITIVE_INFINITY,
};

/** Each is at the position of its sub-status, which a unit test can expect. */
const LIMITS = [
  'events',
  'eventSize',
  'Creating',
  'Deleting',
  'Transferring',
  'lookups',
  'children',
  'totalEventSize',
  'scratch',
] as const;

export function limitExceeded(limit: (typeof LIMITS)[number], message: string): VmError {
  return new VmError('MemoryLimitExceeded', message, BigInt(LIMITS.indexOf(limit)));
}
