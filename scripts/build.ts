import { rmSync } from 'node:fs';
import { currencyTemplatePath } from '../server/fixtures/currency.js';
import { encodeDefaultGenesis, prebuiltGenesisPath } from '../src/node/genesis.js';
import { buildPackage } from '../src/toolchain/index.js';
import { writeFileAtomically } from '../src/toolchain/support/files.js';
import { packagePath } from '../src/types/package-root.js';
import { buildExplorer } from './build-explorer.js';
import { buildFramework } from './build-framework.js';
import { buildJsonRpcValidators } from './build-json-rpc.js';
import { bundle } from './packaging/bundle.js';
import { copyFromPackages } from './packaging/copies.js';
import { writeNotices } from './packaging/notices.js';

/** What the node reads at run time, made here so that starting it compiles nothing. */
async function generate(): Promise<void> {
  await buildFramework();
  buildJsonRpcValidators();
  const { modules } = await buildPackage(packagePath('server', 'fixtures', 'currency-template'));
  writeFileAtomically(currencyTemplatePath(), Buffer.from(modules[0] as string, 'base64'));
  writeFileAtomically(prebuiltGenesisPath(), encodeDefaultGenesis());
}

const copied = copyFromPackages();
await generate();
rmSync(packagePath('dist'), { recursive: true, force: true });
// The types take half of a build, and only a project that installs us reads them.
const types = process.argv.includes('--no-types')
  ? []
  : (await import('./packaging/declarations.js')).bundleDeclarations();
const bundled = await Promise.all([types, bundle(), buildExplorer()]);
writeNotices([...copied, ...bundled.flat()]);
