import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { cacheDir } from '../../types/cache.js';
import { pathVariable } from '../../types/user-path.js';
import { messageOf, ToolchainError } from '../support/errors.js';
import { contentHash, writeFileAtomically } from '../support/files.js';
import { Checkout } from './checkout.js';
import type { GitSource } from './manifest.js';

const FULL_COMMIT = /^[0-9a-f]{40}$/;
const PACKAGE_FILES = ['*.move', '*.toml', 'Move.*'];
const SYMBOLIC_LINK_MODE = '120000';

/** Set inside a git hook, where they would point our commands at the user's own repository. */
const REPOSITORY_VARIABLES = [
  'GIT_DIR',
  'GIT_WORK_TREE',
  'GIT_INDEX_FILE',
  'GIT_COMMON_DIR',
  'GIT_OBJECT_DIRECTORY',
];

/** For any other scheme, and for `name::address`, git runs a program of that name. */
const TRANSPORTS = ['https', 'http', 'ssh', 'git+ssh', 'ssh+git', 'git', 'file'];

let temporaryCache: string | undefined;

/** As git tells them apart: a scheme, a helper's name, `host:path`, or else a folder. */
function transportOf(url: string): string {
  const named = /^([\w+.-]*::)|^([\w+.-]+):\/\//.exec(url);
  if (named) return named[1] ?? (named[2] as string);
  return /^[^/\\]{2,}:/.test(url) ? 'ssh' : 'file';
}

function flawOf({ url, rev }: GitSource, dependent: Checkout | undefined): string | undefined {
  if (url.startsWith('-') || rev.startsWith('-')) return 'a URL or revision cannot start with "-"';
  const transport = transportOf(url);
  if (!TRANSPORTS.includes(transport)) return 'a git dependency must use https, http, ssh, git or file';
  if (transport === 'file' && dependent && transportOf(dependent.url) !== 'file')
    return `${dependent.url} asks for it, and a repository from elsewhere may not use one on this machine`;
  return undefined;
}

/** The files of a git dependency, downloaded if need be. `dependent` holds the manifest that names it. */
export async function checkOut(source: GitSource, dependent?: Checkout): Promise<Checkout> {
  const { url, rev, subdir } = source;
  const flaw = flawOf(source, dependent);
  if (flaw) throw new ToolchainError(`Cannot fetch ${url} at ${rev}: ${flaw}`);
  const downloaded = suiCliFolders(source).find(
    (folder) => existsSync(folder) && existsSync(join(folder, subdir, 'Move.toml')),
  );
  if (downloaded) return new Checkout(downloaded, url);
  try {
    const repositoryCache = writableCache(contentHash(url).slice(0, 16));
    const revision = await resolveRevision(source, repositoryCache);
    const checkout = join(repositoryCache, FULL_COMMIT.test(revision) ? revision : contentHash(revision));
    if (!existsSync(checkout)) await download(url, revision, checkout);
    return new Checkout(checkout, url);
  } catch (cause) {
    throw new ToolchainError(`Cannot fetch ${url} at ${rev}: ${messageOf(cause)}`, { cause });
  }
}

/** Where the Sui CLI keeps its downloads, since and before 1.63. They are only read. */
function suiCliFolders({ url, rev }: GitSource): string[] {
  const home = pathVariable('MOVE_HOME') ?? join(homedir(), '.move');
  const name = `${url.replace(/[\\/:.@]/g, '_')}_${rev.replace(/[\\/]/g, '__')}`;
  return [join(home, 'git', name), join(home, name)];
}

function writableCache(name: string): string {
  const preferred = join(cacheDir(), 'git', name);
  try {
    mkdirSync(preferred, { recursive: true });
    rmSync(mkdtempSync(join(preferred, 'probe-')), { recursive: true });
    return preferred;
  } catch {
    if (temporaryCache === undefined) {
      const folder = mkdtempSync(join(tmpdir(), 'sui-mock-node-git-'));
      process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
      temporaryCache = folder;
    }
    mkdirSync(join(temporaryCache, name), { recursive: true });
    return join(temporaryCache, name);
  }
}

/** A branch or tag is looked up every time. When the repository cannot be reached, its last commit serves. */
async function resolveRevision({ url, rev }: GitSource, repositoryCache: string): Promise<string> {
  if (FULL_COMMIT.test(rev)) return rev;
  const memo = join(repositoryCache, 'refs', contentHash(rev));
  let listing: string;
  try {
    listing = await git(repositoryCache, 'ls-remote', '--', url, rev, `${rev}^{}`);
  } catch (error) {
    if (existsSync(memo)) return readFileSync(memo, 'utf8');
    throw error;
  }
  const commits = new Map(listing.split('\n').map((line) => [line.slice(41), line.slice(0, 40)]));
  const refs = [rev, `refs/tags/${rev}^{}`, `refs/tags/${rev}`, `refs/heads/${rev}`];
  const commit = refs.map((ref) => commits.get(ref)).find(Boolean);
  if (!commit && !/^[0-9a-f]{4,}$/.test(rev)) throw new Error('it has no such branch or tag');
  writeFileAtomically(memo, commit ?? rev);
  return commit ?? rev;
}

async function download(url: string, revision: string, checkout: string): Promise<void> {
  const staging = mkdtempSync(`${checkout}-`);
  try {
    await git(staging, 'init', '--quiet');
    await git(staging, 'remote', 'add', '--', 'origin', url);
    // Packages often sit in large repositories, so only the files that are checked out are downloaded.
    const fetch = ['fetch', '--quiet', '--filter=blob:none'];
    try {
      await git(staging, ...fetch, '--depth=1', '--', 'origin', revision);
    } catch {
      // A short hash, or a server that hands out no single commits.
      await git(staging, ...fetch, '--tags', 'origin');
    }
    const commit = `${revision}^{commit}`;
    const patterns = [...PACKAGE_FILES, ...(await symbolicLinks(staging, commit))];
    writeFileAtomically(join(staging, '.git', 'info', 'sparse-checkout'), patterns.join('\n'));
    const settings = ['core.autocrlf=false', 'core.sparseCheckout=true', 'core.sparseCheckoutCone=false'];
    await git(
      staging,
      ...settings.flatMap((setting) => ['-c', setting]),
      'checkout',
      '--quiet',
      commit,
      '--',
    );
    rmSync(join(staging, '.git'), { recursive: true, force: true });
    renameSync(staging, checkout);
  } catch (error) {
    // Another process may have finished the same download first.
    if (!existsSync(checkout)) throw error;
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}

/** As patterns for a sparse checkout. A link may stand for a folder of sources. */
async function symbolicLinks(repository: string, commit: string): Promise<string[]> {
  const entries = (await git(repository, 'ls-tree', '-r', '-z', commit)).split('\0');
  return entries
    .filter((entry) => entry.startsWith(SYMBOLIC_LINK_MODE))
    .map((entry) => `/${entry.slice(entry.indexOf('\t') + 1).replace(/[\\*?[ ]/g, '\\$&')}`);
}

async function git(cwd: string, ...args: string[]): Promise<string> {
  const env: NodeJS.ProcessEnv = { ...process.env, GIT_TERMINAL_PROMPT: '0' };
  for (const name of REPOSITORY_VARIABLES) delete env[name];
  try {
    return (await promisify(execFile)('git', args, { cwd, env, maxBuffer: Number.POSITIVE_INFINITY })).stdout;
  } catch (cause) {
    const { code, stderr } = cause as { code?: unknown; stderr?: string };
    const problem =
      code === 'ENOENT' ? 'the git command is not installed' : stderr?.trim() || messageOf(cause);
    throw new Error(problem, { cause });
  }
}
