import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { currencyTemplatePath } from '../server/fixtures/currency.js';
import { encodeDefaultGenesis, prebuiltGenesisPath } from '../src/node/genesis.js';
import { buildPackage } from '../src/toolchain/index.js';
import { writeFileAtomically } from '../src/toolchain/support/files.js';
import { packagePath } from '../src/types/package-root.js';
import { buildExplorer } from './build-explorer.js';
import { buildFramework } from './build-framework.js';
import { buildGraphqlSchema } from './build-graphql.js';
import { buildJsonRpcValidators } from './build-json-rpc.js';
import { bundle } from './bundle.js';

/** What the node reads at run time, made here so that starting it compiles nothing. */
async function generate(): Promise<void> {
  await buildFramework();
  buildJsonRpcValidators();
  await buildExplorer();
  buildGraphqlSchema();
  const { modules } = await buildPackage(packagePath('server', 'fixtures', 'currency-template'));
  writeFileAtomically(currencyTemplatePath(), Buffer.from(modules[0] as string, 'base64'));
  writeFileAtomically(prebuiltGenesisPath(), encodeDefaultGenesis());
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
