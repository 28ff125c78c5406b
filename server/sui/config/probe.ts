import type { Env } from './client-config.js';

/** The chain identifier of an environment's node if it is ours. Sui's public nodes are not asked. */
export async function chainIdOf(env: Env): Promise<string | undefined> {
  const { connect, NotOurNode } = await import('../client/connection.js');
  try {
    return (await connect(env)).chainId;
  } catch (error) {
    if (error instanceof NotOurNode) return undefined;
    throw error;
  }
}
