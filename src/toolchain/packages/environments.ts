import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { base58, hex } from '@scure/base';
import { ToolchainError } from '../support/errors.js';
import { TomlTable } from '../support/toml.js';
import { readManifest } from './manifest.js';

const SHORT_CHAIN_ID_BYTES = 4;

/** A chain goes by its genesis digest in Base58, or by the first four bytes of that in hex. */
export function isSameChain(left: string, right: string): boolean {
  const shortForm = (text: string): string =>
    /^[1-9A-HJ-NP-Za-km-z]{32,44}$/.test(text)
      ? hex.encode(base58.decode(text).subarray(0, SHORT_CHAIN_ID_BYTES))
      : text;
  return shortForm(left) === shortForm(right);
}

/** The manifest's name for a chain, if it has one. */
export function environmentOn(dir: string, chainId: string): string | undefined {
  return [...readManifest(resolve(dir)).environments].find(([, id]) => isSameChain(id, chainId))?.[0];
}

/** The Sui CLI does not read the `[environments]` of an old-style manifest, so it refuses to build for one. */
function environmentsForCli(dir: string, wanted: string): Map<string, string> {
  const { environments, isOldStyle } = readManifest(resolve(dir));
  if (!isOldStyle) return environments;
  const known = new Map([...environments].filter(([name]) => name === 'testnet' || name === 'mainnet'));
  if (known.has(wanted) || !environments.has(wanted)) return known;
  throw new ToolchainError(
    `Environment \`${wanted}\` is not present in Move.toml: the Sui CLI does not read [environments] in a manifest ` +
      'that has [addresses], [dev-addresses] or [dev-dependencies]. Remove those sections.',
  );
}

/** Checks the Sui CLI's `--build-env`. */
export function requireEnvironment(dir: string, name: string): void {
  if (!environmentsForCli(dir, name).has(name))
    throw new ToolchainError(`Environment \`${name}\` is not present in Move.toml`);
}

/**
 * The manifest's environment for a network of the client, as the Sui CLI finds it: the one of the same name,
 * or else the only one on the same chain. `undefined` if there is neither. Without a chain, the name decides.
 */
export function environmentFor(dir: string, alias: string, chainId: string | undefined): string | undefined {
  const environments = environmentsForCli(dir, alias);
  const expected = environments.get(alias);
  if (chainId === undefined) return expected === undefined ? undefined : alias;
  if (expected !== undefined) {
    if (isSameChain(expected, chainId)) return alias;
    throw new ToolchainError(
      `Environment \`${alias}\` has chain ID \`${chainId}\` in your CLI environment, but \`Move.toml\` expects ` +
        `\`${alias}\` to have chain ID \`${expected}\`. The network may have been started anew: correct [environments].`,
    );
  }
  const matches = [...environments].filter(([, id]) => isSameChain(id, chainId)).map(([name]) => name);
  if (matches.length <= 1) return matches[0];
  throw new ToolchainError(
    `Found multiple environments defined in Move.toml with chain-id \`${chainId}\`: ${matches.join(', ')}`,
  );
}

/** Whether a package shows no trace of Sui 1.63 or later, so that its scripts may be written for an older CLI. */
export function predatesEnvironments(dir: string): boolean {
  return (
    readManifest(resolve(dir)).isOldStyle &&
    !existsSync(join(dir, 'Published.toml')) &&
    !TomlTable.read(join(dir, 'Move.lock')).has('pinned')
  );
}
