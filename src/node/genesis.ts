import { readFileSync } from 'node:fs';
import { deserialize, serialize } from 'node:v8';
import { Ledger } from '../ledger/ledger.js';
import type { JournalItem } from '../ledger/records.js';
import { MIST_PER_SUI } from '../types/framework-types.js';
import { packagePath } from '../types/package-root.js';
import { type Account, accountKey, DEFAULT_SEED, faucetKey } from './accounts.js';
import { sealCheckpoint } from './checkpoints.js';
import { buildGenesis, loadFramework } from './system/index.js';

export interface GenesisOptions {
  readonly seed: string;
  readonly accounts: number;
  /** A folder of compiled system packages, in place of ours. */
  readonly framework?: string | undefined;
}

export interface Genesis {
  readonly accounts: readonly Account[];
  /** The genesis transaction and its checkpoint. */
  readonly items: readonly JournalItem[];
}

export const DEFAULT_GENESIS: GenesisOptions = { seed: DEFAULT_SEED, accounts: 10 };

// Several coins each, so that an account can pay for transactions in parallel.
export const COINS_PER_ACCOUNT = 5;
export const ACCOUNT_COIN_VALUE: bigint = 100_000n * MIST_PER_SUI;

export function seededAccounts({ seed, accounts }: GenesisOptions): Account[] {
  return Array.from({ length: accounts }, (_, index) => accountKey(seed, index).account);
}

function computeGenesis(options: GenesisOptions): Genesis {
  const accounts = seededAccounts(options);
  const amounts = new Array<bigint>(COINS_PER_ACCOUNT).fill(ACCOUNT_COIN_VALUE);
  const outcome = buildGenesis({
    framework: loadFramework(options.framework),
    seed: options.seed,
    allocations: accounts.map(({ address }) => ({ address, amounts })),
    faucet: faucetKey(options.seed).account.address,
  });
  const ledger = new Ledger();
  return { accounts, items: [ledger.commit(outcome, 0), sealCheckpoint(ledger, 0)] };
}

/** Where the build puts the default genesis, so that a default start runs no Move to make it. */
export const prebuiltGenesisPath = (): string => packagePath('generated', 'genesis.bin');

/** In V8's own serialisation, which a new process reads many times faster than our code reads BCS. */
export function encodeDefaultGenesis(): Uint8Array {
  return serialize(computeGenesis(DEFAULT_GENESIS));
}

function readPrebuiltGenesis(): Genesis {
  const bytes = readFileSync(prebuiltGenesisPath());
  try {
    return deserialize(bytes);
  } catch {
    // The package was built by a later Node, with a format that this one does not know.
    return computeGenesis(DEFAULT_GENESIS);
  }
}

/** Set by the bundler. Run from source, the prebuilt file could be older than the code. */
declare const HAS_PREBUILT_GENESIS: boolean | undefined;

const MAX_REMEMBERED = 8;
const remembered = new Map<string, Genesis>();

/** Genesis is immutable, so the nodes of a process share it, and with it the framework's translated code. */
export function genesisFor(options: GenesisOptions): Genesis {
  if (options.framework !== undefined) return computeGenesis(options);
  const key = `${options.accounts} ${options.seed}`;
  let genesis = remembered.get(key);
  if (!genesis) {
    const isDefault = options.seed === DEFAULT_GENESIS.seed && options.accounts === DEFAULT_GENESIS.accounts;
    genesis =
      isDefault && typeof HAS_PREBUILT_GENESIS !== 'undefined'
        ? readPrebuiltGenesis()
        : computeGenesis(options);
    if (remembered.size < MAX_REMEMBERED) remembered.set(key, genesis);
  }
  return genesis;
}
