import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { FRAMEWORK_FILES } from '../node/system/framework.js';
import { contentHash, writeFileAtomically } from '../toolchain/support/files.js';
import { encodeBcs } from '../types/bcs-writer.js';
import { StartError } from '../types/start-error.js';
import { askOnce, newerProtocolWarning, openCache, openClient, type UpstreamOptions } from './pin.js';
import type { Client } from './upstream/client.js';
import { decodeObject } from './upstream/object-questions.js';
import { listAt, MalformedAnswer, member, numberAt, textAt } from './upstream/question.js';

interface FrameworkEntry {
  readonly folder: string;
  readonly protocolVersion: number;
}

function keysAt(ids: readonly string[], checkpoint: number | undefined): string {
  return ids
    .map((id) => `{address:"${id}"${checkpoint === undefined ? '' : `,atCheckpoint:${checkpoint}`}}`)
    .join();
}

/** One small request tells whether the cache has the network's present framework. */
async function fetchInto(
  root: string,
  client: Client,
  checkpoint: number | undefined,
): Promise<FrameworkEntry> {
  const ids = FRAMEWORK_FILES.map(([, id]) => id);
  const epoch = checkpoint === undefined ? 'checkpoint' : `checkpoint(sequenceNumber:${checkpoint})`;
  const selection = `multiGetObjects(keys:[${keysAt(ids, checkpoint)}]){version digest} ${epoch}{epoch{protocolConfigs{protocolVersion}}}`;
  const { packages, protocolVersion } = await askOnce(client, selection, (data) => {
    const found = listAt(data, 'multiGetObjects');
    if (found.includes(null) || !member(data, 'checkpoint'))
      throw client.failure(`has pruned checkpoint ${checkpoint}`, 'gone');
    return {
      packages: found.map((each) => ({ version: numberAt(each, 'version'), digest: textAt(each, 'digest') })),
      protocolVersion: numberAt(data, 'checkpoint', 'epoch', 'protocolConfigs', 'protocolVersion'),
    };
  });
  const folder = contentHash(packages).slice(0, 16);
  if (!isWhole(join(root, folder))) {
    const keys = ids.map((id, index) => `{address:"${id}",version:${packages[index]?.version}}`);
    const files = await askOnce(client, `multiGetObjects(keys:[${keys.join()}]){objectBcs}`, (data) =>
      FRAMEWORK_FILES.map(([file], index) => {
        const object = decodeObject(listAt(data, 'multiGetObjects')[index]);
        if (object.kind !== 'package' || object.digest !== packages[index]?.digest)
          throw new MalformedAnswer(`its ${file} is not the package that it named`);
        return { file, modules: [...object.modules.values()] };
      }),
    );
    for (const { file, modules } of files) {
      const bytes = encodeBcs((writer) => writer.vector(modules, (_, module) => writer.bytes(module)));
      try {
        writeFileAtomically(join(root, folder, file), bytes);
      } catch (cause) {
        throw new StartError(
          `Cannot keep the framework in ${root}: ${(cause as Error).message}. Name another folder with --fork-cache`,
          { cause },
        );
      }
    }
  }
  return { folder, protocolVersion };
}

function isWhole(dir: string): boolean {
  return FRAMEWORK_FILES.every(([file]) => existsSync(join(dir, file)));
}

/** Gives a folder that holds the network's compiled framework, as `--framework DIR` takes it. */
export async function fetchFramework(options: UpstreamOptions): Promise<string> {
  const { checkpoint, offline, warn } = options;
  const client = openClient(options);
  const { label, fingerprint } = client.source;
  const cache = openCache(options).inner('frameworks');
  const name = `${fingerprint}-${checkpoint ?? 'latest'}`;
  const entry = offline ? cache.read<FrameworkEntry>(name) : await fetchInto(cache.path, client, checkpoint);
  if (!entry || !isWhole(join(cache.path, entry.folder)))
    throw new StartError(
      `The cache in ${options.cacheDir} does not hold the framework of ${label}. Run once without --fork-offline`,
    );
  if (!offline) cache.write(name, entry);
  const newer = newerProtocolWarning(label, entry.protocolVersion);
  if (newer) warn(newer);
  return join(cache.path, entry.folder);
}
