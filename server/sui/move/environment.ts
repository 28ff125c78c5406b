import {
  environmentFor,
  type ProjectOptions,
  predatesEnvironments,
  requireEnvironment,
} from '../../../src/toolchain/index.js';
import type { Env } from '../config/client-config.js';
import { chainIdOf } from '../config/probe.js';
import type { Wallet } from '../config/wallet.js';
import { SuiError } from '../errors.js';
import { note } from '../output.js';

/** A build needs no node, so one that does not answer leaves the chain unknown. */
export async function chainOf(env: Env): Promise<string | undefined> {
  if (env.chain_id !== undefined) return env.chain_id;
  try {
    return await chainIdOf(env);
  } catch (error) {
    if (error instanceof SuiError) return undefined;
    throw error;
  }
}

/** Whose dependencies and published addresses a build takes: `--build-env`, or what the active environment says. */
export async function findEnvironment(
  dir: string,
  buildEnv: string | undefined,
  wallet: Wallet | undefined,
): Promise<Pick<ProjectOptions, 'environment' | 'chainId'>> {
  if (buildEnv !== undefined) {
    requireEnvironment(dir, buildEnv);
    return { environment: buildEnv };
  }
  if (!wallet) return {};
  const env = wallet.activeEnv();
  const chainId = await chainOf(env);
  const environment = environmentFor(dir, env.alias, chainId);
  if (environment !== undefined) {
    if (environment !== env.alias)
      note(
        `Note: \`Move.toml\` does not define an \`${env.alias}\` environment; building for \`${environment}\` instead`,
      );
    return { environment };
  }
  // Before 1.63, Sui's CLI built for any network.
  if (predatesEnvironments(dir)) return { chainId };
  // `exec --start` chose this environment, not the user.
  if (env.rpc === process.env.SUI_MOCK_NODE_URL) return {};
  throw new SuiError(
    `Could not determine the correct dependencies to use for \`${env.alias}\`; pass one of \`--build-env testnet\` or \`--build-env mainnet\`.`,
  );
}
