import { join } from 'node:path';
import { BcsError } from '../types/bcs-reader.js';
import { type Digest, isDigest, shortChainId } from '../types/digest.js';
import { PROTOCOL_VERSION } from '../types/protocol.js';
import { StartError } from '../types/start-error.js';
import { isGone, isPassing } from './upstream/batch.js';
import { CacheFolder } from './upstream/cache.js';
import { Client, PassingFailure } from './upstream/client.js';
import {
  CHECKPOINT_SELECTION,
  type RecordedCheckpoint,
  readCheckpoint,
} from './upstream/history-questions.js';
import { MalformedAnswer, member, numberAt, textAt } from './upstream/question.js';
import { Source } from './upstream/source.js';

export interface PinOptions {
  /** Holds a folder for each chain, and in that one for each checkpoint. */
  readonly cacheDir: string;
  readonly offline: boolean;
  /** The checkpoint to pin: by its number, that of a transaction, or else the latest. */
  readonly checkpoint?: number | undefined;
  readonly transaction?: Digest | undefined;
  readonly warn: (text: string) => void;
}

export interface UpstreamOptions extends PinOptions {
  /** A network's name or a URL. */
  readonly source: string;
  readonly headers?: readonly string[] | undefined;
  readonly timeoutMs?: number | undefined;
}

export interface PinnedChain {
  /** The digest of the genesis checkpoint. */
  readonly chain: Digest;
  readonly pinned: RecordedCheckpoint;
  readonly cache: CacheFolder;
  readonly offline: boolean;
}

interface PinEntry {
  readonly chain: Digest;
  readonly checkpoint: unknown;
}

const PIN = 'pin';
const DIGEST_PREFIX_LENGTH = 8;

export function openClient({ source, headers, timeoutMs }: UpstreamOptions): Client {
  return new Client(new Source(source, headers), timeoutMs);
}

export function newerProtocolWarning(label: string, protocolVersion: number): string | undefined {
  if (protocolVersion <= PROTOCOL_VERSION) return undefined;
  return `${label} is at protocol ${protocolVersion}, and this node follows ${PROTOCOL_VERSION}. Gas and limits may differ, and a call of a native function that is newer fails and names it.`;
}

export function openCache({ cacheDir, warn }: Pick<PinOptions, 'cacheDir' | 'warn'>): CacheFolder {
  let hasWarned = false;
  return new CacheFolder(cacheDir, ({ message }) => {
    if (!hasWarned)
      warn(`The fork's cache in ${cacheDir} cannot be written, so what is fetched is not kept: ${message}`);
    hasWarned = true;
  });
}

/** Sends one query that is under no pinned checkpoint. */
export function askOnce<Result>(
  client: Client,
  selection: string,
  read: (data: unknown) => Result,
): Promise<Result> {
  return client.query(selection, client.deadlineFromNow(), ({ data, errors }) => {
    const error = errors.find((each) => !isGone(each));
    if (error && isPassing(error)) throw new PassingFailure(`answered: ${error.message}`);
    if (error)
      throw client.failure(`refused the first query, so it may be no Sui GraphQL service: ${error.message}`);
    try {
      return read(data);
    } catch (cause) {
      if (!(cause instanceof MalformedAnswer || cause instanceof BcsError)) throw cause;
      throw client.failure(`answered in a form that this node cannot read: ${cause.message}`);
    }
  });
}

function pinsIn(root: CacheFolder, chainId: string, checkpoint: number | undefined): CacheFolder[] {
  const chain = root.inner(chainId);
  return chain
    .names()
    .filter((name) => name.startsWith(checkpoint === undefined ? '' : `${checkpoint}-`))
    .map((name) => chain.inner(name))
    .filter((folder) => folder.read(PIN));
}

function open(cache: CacheFolder, offline: boolean): PinnedChain {
  const { chain, checkpoint } = cache.read<PinEntry>(PIN) as PinEntry;
  return { chain, pinned: readCheckpoint(checkpoint), cache, offline };
}

function pinOffline(
  { source }: Client,
  root: CacheFolder,
  { checkpoint, transaction, warn }: PinOptions,
): PinnedChain {
  const last = root.read<{ chainId: string; folder: string }>(`sources/${source.fingerprint}`);
  // CI may name a URL without its key. A network's name is never guessed at.
  const chainIds = last ? [last.chainId] : source.isNamed ? [] : root.names();
  const pins = chainIds
    .flatMap((chainId) => pinsIn(root, chainId, checkpoint))
    .filter(
      (folder) =>
        transaction === undefined || folder.read<{ json: unknown }>(`transactions/${transaction}`)?.json,
    );
  const lastUsed = last && pins.find(({ path }) => path === join(root.path, last.chainId, last.folder));
  const chosen = lastUsed ?? (pins.length === 1 || transaction !== undefined ? pins[0] : undefined);
  if (chosen && !last)
    warn(`The cache knows no source ${source.label}, so its only fork is used: ${chosen.path}`);
  if (chosen) return open(chosen, true);
  const wanted = transaction ?? (checkpoint === undefined ? 'a fork' : `checkpoint ${checkpoint}`);
  throw new StartError(
    pins.length > 1
      ? `The cache holds several forks that could be meant; choose one with --fork-checkpoint: ${pins.map(({ path }) => path).join(', ')}`
      : `The cache in ${root.path} does not hold ${wanted} of ${source.label}. Run once without --fork-offline`,
  );
}

async function pinOnline(
  client: Client,
  root: CacheFolder,
  { checkpoint, transaction }: PinOptions,
): Promise<PinnedChain> {
  const wanted =
    transaction !== undefined && checkpoint === undefined
      ? `wanted:transactionEffects(digest:"${transaction}"){checkpoint${CHECKPOINT_SELECTION}}`
      : `wanted:checkpoint${checkpoint === undefined ? '' : `(sequenceNumber:${checkpoint})`}${CHECKPOINT_SELECTION}`;
  const selection = `chainIdentifier latest:checkpoint{sequenceNumber} ${wanted}`;
  const { chain, latest, json, pinned } = await askOnce(client, selection, (data) => {
    const identifier = textAt(data, 'chainIdentifier');
    if (!isDigest(identifier)) throw new MalformedAnswer('its chain identifier is not a digest');
    const found = member(data, 'wanted', 'checkpoint') ?? member(data, 'wanted');
    return {
      chain: identifier,
      latest: numberAt(data, 'latest', 'sequenceNumber'),
      json: found,
      pinned: found === undefined ? undefined : readCheckpoint(found),
    };
  });
  const chainId = shortChainId(chain);
  if (!pinned) {
    if (checkpoint === undefined)
      throw client.failure(`has no transaction ${transaction}, or has pruned it`, 'gone');
    if (checkpoint > latest)
      throw client.failure(`has no checkpoint ${checkpoint} yet: its latest is ${latest}`);
    const [cached, ...others] = pinsIn(root, chainId, checkpoint);
    if (cached && others.length === 0) return open(cached, false);
    throw client.failure(`has pruned checkpoint ${checkpoint}: fork a later one, up to ${latest}`, 'gone');
  }
  // Local chains of one seed share their identifier, and devnet is wiped, so the number alone is not enough.
  const { sequenceNumber, digest } = pinned.checkpoint;
  const folder = `${sequenceNumber}-${digest.slice(0, DIGEST_PREFIX_LENGTH)}`;
  const cache = root.inner(chainId).inner(folder);
  if (!cache.read(PIN)) cache.write(PIN, { chain, checkpoint: json } satisfies PinEntry);
  if (transaction === undefined) root.write(`sources/${client.source.fingerprint}`, { chainId, folder });
  return { chain, pinned, cache, offline: false };
}

export async function pinChain(client: Client, options: PinOptions): Promise<PinnedChain> {
  const root = openCache(options);
  return options.offline ? pinOffline(client, root, options) : pinOnline(client, root, options);
}
