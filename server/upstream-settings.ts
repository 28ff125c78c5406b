import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { NetworkFork } from '../src/fork/index.js';
import type { UpstreamOptions } from '../src/fork/pin.js';
import { namesNetwork } from '../src/fork/upstream/source.js';
import type { ChainSettings } from '../src/ledger/store.js';
import { cacheDir } from '../src/types/cache.js';
import { shortChainId } from '../src/types/digest.js';
import { StartError } from '../src/types/start-error.js';
import { warn } from './input/warnings.js';
import type { Settings } from './options.js';

export function upstreamOptions(source: string, settings: Settings): UpstreamOptions {
  return {
    source,
    headers: settings.forkHeader,
    checkpoint: settings.forkCheckpoint,
    offline: settings.forkOffline ?? false,
    timeoutMs: settings.forkTimeoutMs,
    cacheDir: settings.forkCache ?? join(cacheDir(), 'forks'),
    warn,
  };
}

async function openFork(
  source: string,
  settings: Settings,
  stored: ChainSettings | undefined,
): Promise<NetworkFork> {
  if (settings.framework !== undefined)
    throw new StartError('A fork runs the framework of its network, so --framework cannot go with --fork');
  if (stored && !stored.fork)
    throw new StartError('The stored chain is no fork; leave --fork out, or use another data directory');
  const { NetworkFork } = await import('../src/fork/index.js');
  return NetworkFork.open(upstreamOptions(source, settings), stored?.fork);
}

/** What the settings name of another network: a fork of it, or a folder with its framework. */
export interface Upstream {
  readonly fork?: NetworkFork;
  readonly framework?: string;
}

export async function openUpstream(settings: Settings, stored: ChainSettings | undefined): Promise<Upstream> {
  const { fork, framework } = settings;
  if (fork !== undefined) return { fork: await openFork(fork, settings, stored) };
  if (stored?.fork) {
    const { chain, checkpoint } = stored.fork;
    throw new StartError(
      `The stored chain is a fork of chain ${shortChainId(chain)} at checkpoint ${checkpoint}; name that network with --fork`,
    );
  }
  // A folder may have a network's name.
  if (framework !== undefined && namesNetwork(framework) && !existsSync(framework)) {
    const { fetchFramework } = await import('../src/fork/framework.js');
    return { framework: await fetchFramework(upstreamOptions(framework, settings)) };
  }
  if (settings.forkCheckpoint !== undefined)
    throw new StartError('--fork-checkpoint needs --fork, or --framework with a network');
  return {};
}
