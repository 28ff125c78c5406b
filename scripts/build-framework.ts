import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { bcs } from '@mysten/bcs';
import { cachedCompilerResult, compilerKey } from '../src/toolchain/compiler/cache.js';
import { compile } from '../src/toolchain/compiler/compiler.js';
import { FRAMEWORK_PACKAGES, frameworkInput } from '../src/toolchain/packages/framework.js';
import { ToolchainError } from '../src/toolchain/support/errors.js';
import { writeFileAtomically } from '../src/toolchain/support/files.js';
import { packagePath } from '../src/types/package-root.js';

const ALL_PACKAGES = FRAMEWORK_PACKAGES.map(({ folder }) => folder);

/** Writes `generated/framework` in the layout of Sui's `packages_compiled`, and its source maps. A package that fails keeps its old output. */
export async function buildFramework(folders: readonly string[] = ALL_PACKAGES): Promise<void> {
  for (const folder of folders) {
    const input = frameworkInput(folder, 'build');
    const output = packagePath('generated', 'framework', folder);
    const stamp = packagePath('generated', 'framework-hashes', folder);
    const hash = compilerKey(input);
    if (existsSync(output) && existsSync(stamp) && readFileSync(stamp, 'utf8') === hash) {
      console.error(`${folder}: up to date`);
      continue;
    }
    const { modules, warnings, sourceMaps } = await cachedCompilerResult(input, () => compile(input));
    if (warnings) console.error(warnings);
    const bytes = modules.map((module) => Buffer.from(module, 'base64'));
    writeFileAtomically(output, bcs.vector(bcs.byteVector()).serialize(bytes).toBytes());
    writeFileAtomically(
      packagePath('generated', 'framework-maps', `${folder}.json`),
      JSON.stringify(sourceMaps),
    );
    writeFileAtomically(stamp, hash);
    console.error(`${folder}: ${modules.length} modules`);
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  try {
    await buildFramework(process.argv.length > 2 ? process.argv.slice(2) : ALL_PACKAGES);
  } catch (error) {
    if (!(error instanceof ToolchainError)) throw error;
    console.error(error.message);
    process.exitCode = 1;
  }
}
