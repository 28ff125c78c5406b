import { isJsonObject } from '../../src/node/controls/json-fields.js';
import { nearestName } from '../../src/types/nearest-name.js';
import { type Members, validatorOf } from './validators.js';

const MAX_NAME_LENGTH = 80;

export function camelCase(name: string): string {
  return name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
}

function notOneOf(path: string, name: string, absent: readonly string[], all: readonly string[]): string {
  const stray = `${path}${name.slice(0, MAX_NAME_LENGTH)}`;
  const nearest = nearestName(name, absent);
  if (nearest) return `${stray} is unknown; did you mean ${nearest}?`;
  return all.length > 0
    ? `${stray} is not one of ${all.join(', ')}`
    : `${stray} is unknown, and there are no parameters`;
}

/** The first name that the method does not have, and whether one that it has was left out. */
export function strayName(method: string, given: unknown): { text: string; hidesOwn: boolean } | undefined {
  const { names, takesMembersByName } = validatorOf(method);
  if (!isJsonObject(given) || takesMembersByName) return undefined;
  const stray = Object.keys(given).find(
    (key) => !names.some((name) => key === name || key === camelCase(name)),
  );
  if (stray === undefined) return undefined;
  const absent = names.filter((name) => !(name in given || camelCase(name) in given));
  // The controls are documented in camel case, as the library has them.
  const shown = (list: readonly string[]): readonly string[] =>
    method.startsWith('mock_') ? list.map(camelCase) : list;
  return { text: notOneOf('', stray, shown(absent), shown(names)), hidesOwn: absent.length > 0 };
}

function strayMember(path: string, value: unknown, members: Members | undefined): string | undefined {
  if (!members || !isJsonObject(value)) return undefined;
  for (const [name, member] of Object.entries(value)) {
    const known = Object.keys(members);
    const stray = known.includes(name)
      ? strayMember(`${path}${name}.`, member, members[name] ?? undefined)
      : member === null
        ? undefined
        : notOneOf(path, name, known, known);
    if (stray) return stray;
  }
  return undefined;
}

/** What a call ignores, as Sui does. `params` are the checked ones. */
export function ignoredIn(
  method: string,
  given: unknown,
  params: Record<string, unknown>,
): string | undefined {
  const { names, members } = validatorOf(method);
  if (Array.isArray(given) && given.slice(names.length).some((extra) => extra !== null))
    return `${method} ignores all but ${names.length} parameters`;
  const inObjects = names.map((name) => strayMember(`${name}.`, params[name], members[name] ?? undefined));
  const stray = strayName(method, given)?.text ?? inObjects.find(Boolean);
  return stray && `${method} ignores a parameter: ${stray}`;
}
