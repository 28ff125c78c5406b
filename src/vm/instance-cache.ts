import { VmError } from './errors.js';

/** A few lines of generic code can call millions of distinct instances within their gas. */
const MAX_INSTANCES = 200_000;
/** Far more than a test suite makes, and low enough to leave any one transaction most of the maximum. */
const INSTANCES_WORTH_KEEPING = 50_000;

let instanceCount = 0;

/** Whether all caches should be dropped now. The count starts again when they should. */
export function shouldDropInstances(): boolean {
  if (instanceCount <= INSTANCES_WORTH_KEEPING) return false;
  instanceCount = 0;
  return true;
}

function countInstance(): void {
  if (++instanceCount <= MAX_INSTANCES) return;
  const allowed = MAX_INSTANCES - INSTANCES_WORTH_KEEPING;
  throw new VmError(
    'Unsupported',
    `More than ${allowed} instances of generic types and functions in one transaction are not supported`,
  );
}

/** One value for each list of type arguments. Weak, so the types of a reverted package can be freed. */
export class InstanceCache<Value> {
  #value: Value | undefined;
  #next: WeakMap<object, InstanceCache<Value>> | undefined;

  get(typeArguments: readonly object[], create: () => Value): Value {
    let node: InstanceCache<Value> = this;
    for (const argument of typeArguments) {
      node.#next ??= new WeakMap();
      let child = node.#next.get(argument);
      if (!child) {
        countInstance();
        child = new InstanceCache();
        node.#next.set(argument, child);
      }
      node = child;
    }
    node.#value ??= create();
    return node.#value;
  }
}
