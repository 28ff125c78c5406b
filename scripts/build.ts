import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';
import { currencyTemplatePath } from '../server/fixtures/currency.js';
import { encodeDefaultGenesis, prebuiltGenesisPath } from '../src/node/genesis.js';
import { writeFileAtomically } from '../src/toolchain/files.js';
import { buildPackage } from '../src/toolchain/index.js';
import { packagePath } from '../src/types/package-root.js';
import { buildFramework } from './build-framework.js';
import { buildGraphqlSchema } from './build-graphql.js';
import { buildJsonRpcValidators } from './build-json-rpc.js';

/** What the node reads at run time, made here so that starting it compiles nothing. */
async function generate(): Promise<void> {
  await buildFramework();
  buildJsonRpcValidators();
  buildGraphqlSchema();
  const { modules } = await buildPackage(packagePath('server', 'fixtures', 'currency-template'));
  writeFileAtomically(currencyTemplatePath(), Buffer.from(modules[0] as string, 'base64'));
  writeFileAtomically(prebuiltGenesisPath(), encodeDefaultGenesis());
}

async function bundle(): Promise<void> {
  rmSync(packagePath('dist'), { recursive: true, force: true });
  await build({
    absWorkingDir: packagePath(),
    entryPoints: ['server/cli.ts', 'server/index.ts'],
    outdir: 'dist',
    chunkNames: 'chunks/[name]-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    packages: 'external',
    define: { HAS_PREBUILT_GENESIS: 'true' },
  });
  chmodSync(packagePath('dist', 'cli.js'), 0o755);
}

function emitTypes(): void {
  const compiler = join(
    dirname(createRequire(import.meta.url).resolve('typescript/package.json')),
    'bin',
    'tsc',
  );
  execFileSync(process.execPath, [compiler, '-p', packagePath('tsconfig.build.json')], { stdio: 'inherit' });
}

await generate();
await bundle();
emitTypes();
