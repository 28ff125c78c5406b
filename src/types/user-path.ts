import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const HOME = /^(?:~|\$HOME|\$\{HOME\}|%USERPROFILE%)(?=$|[\\/])/;

/** Drops what a shell would have: an env file, or Windows' `set`, keeps quotes, spaces and carriage returns. */
export function unwrapped(text: string): string {
  return text.trim().replace(/^(["'])(.*)\1$/s, '$2');
}

/**
 * A path as it was meant where no shell has read it: with `~` for the home folder, with backslashes, in quotes
 * or as a `file:` URL. One that exists as written, from `base`, is left so.
 */
export function userPath(given: string, base = '.'): string {
  if (existsSync(resolve(base, given))) return given;
  const path = unwrapped(given);
  if (/^file:\/\/\//i.test(path) && !/%2f/i.test(path))
    return fileURLToPath(path.replace(/%(?![\da-f]{2})/gi, '%25'));
  const withSlashes = sep === '/' ? path.replaceAll('\\ ', ' ').replaceAll('\\', '/') : path;
  return withSlashes.replace(HOME, homedir);
}

/** A variable that holds a path. An empty one counts as unset. */
export function pathVariable(name: string): string | undefined {
  return userPath(process.env[name] ?? '') || undefined;
}
