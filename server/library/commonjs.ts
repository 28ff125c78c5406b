import { join } from 'node:path';
import { types } from 'node:util';
import { runInThisContext } from 'node:vm';

type Callable = (...args: unknown[]) => unknown;

/** Node's own globals. Jest gives each test file another set, and a `require` that takes no ES module. */
const host = runInThisContext('globalThis') as typeof globalThis;

const prototypes = new Map<object, object>(
  (['Error', 'TypeError', 'RangeError', 'SyntaxError', 'AggregateError'] as const).map((name) => [
    host[name].prototype,
    globalThis[name].prototype,
  ]),
);

/** The twin of an error's prototype, for which the test's `instanceof Error` holds. */
function errorPrototype(original: object): object {
  let twin = prototypes.get(original);
  if (!twin) {
    const parent = errorPrototype(Object.getPrototypeOf(original));
    twin = Object.create(parent, Object.getOwnPropertyDescriptors(original)) as object;
    prototypes.set(original, twin);
  }
  return twin;
}

/** Kept on `process` itself, because the test files of one process each load this module anew. */
const LOAN = Symbol.for('sui-mock-node.environment');
const lender = host.process as NodeJS.Process & { [LOAN]?: { own: NodeJS.ProcessEnv; calls: number } };

/** A test's `process.env` is a copy. The library sees that copy while a call runs; the result ends the loan. */
function lendEnvironment(): () => void {
  lender[LOAN] ??= { own: lender.env, calls: 0 };
  const loan = lender[LOAN];
  loan.calls += 1;
  lender.env = process.env;
  return () => {
    loan.calls -= 1;
    if (loan.calls === 0) lender.env = loan.own;
  };
}

function throwAdopted(error: unknown): never {
  throw adopt(error);
}

function adoptFunction(original: Callable, owner: unknown): Callable {
  if (original.prototype instanceof host.Error) {
    const twin = (...args: unknown[]): unknown => adopt(Reflect.construct(original, args));
    twin.prototype = errorPrototype(original.prototype);
    return Object.defineProperty(twin, 'name', { value: original.name });
  }
  return (...args) => {
    const endLoan = lendEnvironment();
    let result: unknown;
    try {
      result = original.apply(owner, args);
    } catch (error) {
      endLoan();
      throwAdopted(error);
    }
    if (types.isPromise(result)) return Promise.resolve(result).finally(endLoan).then(adopt, throwAdopted);
    endLoan();
    return adopt(result);
  };
}

/** Remakes plain data and errors from the test's own globals, which `toStrictEqual` and `instanceof` compare. */
function adopt(value: unknown, owner?: unknown): unknown {
  if (typeof value === 'function') return adoptFunction(value as Callable, owner);
  if (typeof value !== 'object' || value === null) return value;
  const prototype = Object.getPrototypeOf(value);
  // A DOMException works only with its own prototype.
  if (value instanceof host.Error && !(value instanceof host.DOMException))
    return Object.setPrototypeOf(value, errorPrototype(prototype));
  if (prototype === host.Array.prototype) return Array.from(value as unknown[], (item) => adopt(item));
  if (prototype !== host.Object.prototype) return value;
  const members = Object.getOwnPropertyDescriptors(value) as Record<PropertyKey, PropertyDescriptor>;
  for (const key of Reflect.ownKeys(members)) {
    const member = members[key] as PropertyDescriptor;
    if (member.get) member.get = adoptFunction(member.get, value);
    else member.value = adopt(member.value, value);
  }
  return Object.defineProperties({}, members);
}

/**
 * The library for a CommonJS caller. It always runs on Node's own globals, so a test runner's sandbox, fake
 * timers and DOM cannot change what the node does, and it is loaded once for all the test files of a process.
 */
export function requireLibrary(directory: string, file: string): unknown {
  const { createRequire } = host.process.getBuiltinModule('node:module');
  const library: object = createRequire(join(directory, file))(file);
  if (host.Object === Object) return library;
  return Object.fromEntries(Object.entries(library).map(([name, value]) => [name, adopt(value)]));
}
