import { execFile } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { build } from 'rolldown';
import { dts } from 'rolldown-plugin-dts';
import { packagePath } from '../../src/types/package-root.js';

/** By their names in dist/. tsconfig.build.json lists the same sources. */
const ENTRIES = { index: 'server/index', client: 'server/client/index' };

/** `Transaction` and `Signer` are classes, so a copy of their types would not be those of the user's SDK. */
const USERS_OWN = '@mysten/sui/(transactions|cryptography)';

const EMITTED = packagePath('dist', 'types');

async function emit(): Promise<void> {
  const typescript = dirname(createRequire(import.meta.url).resolve('typescript/package.json'));
  const args = [join(typescript, 'bin', 'tsc'), '-p', packagePath('tsconfig.build.json')];
  await promisify(execFile)(process.execPath, args).catch(({ stdout }: { stdout: string }) => {
    throw new Error(`The declarations cannot be emitted:\n${stdout}`);
  });
}

async function bundleEntry([name, source]: [string, string]): Promise<string[]> {
  const { output } = await build({
    cwd: packagePath(),
    input: join(EMITTED, `${source}.d.ts`),
    external: [/^node:/, new RegExp(`^${USERS_OWN}$`)],
    plugins: [dts({ dtsInput: true, tsconfig: false })],
    write: false,
    checks: { pluginTimings: false },
  });
  const [{ code, modules }] = output;
  const text = code
    .replaceAll(/^\/\/(#(end)?region| (dist|node_modules)\/).*\n/gm, '')
    .replace(new RegExp(`^import .*"${USERS_OWN}";$`, 'gm'), '// @ts-ignore The SDK is optional.\n$&');
  for (const extension of ['d.ts', 'd.cts']) writeFileSync(packagePath('dist', `${name}.${extension}`), text);
  return Object.keys(modules).filter((file) => modules[file]?.renderedLength);
}

/**
 * Writes each entry's types as one file that holds the public ones alone, so that a user's compiler needs
 * none of the packages that we bundle. Gives the files that went into them.
 */
export async function bundleDeclarations(): Promise<string[]> {
  await emit();
  const files = await Promise.all(Object.entries(ENTRIES).map(bundleEntry));
  rmSync(EMITTED, { recursive: true });
  return files.flat();
}
