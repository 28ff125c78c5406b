import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { bcs } from '@mysten/bcs';
import { compile } from '../src/toolchain/compiler.js';
import { ToolchainError } from '../src/toolchain/errors.js';
import { contentHash, writeFileAtomically } from '../src/toolchain/files.js';
import { FRAMEWORK_PACKAGES, frameworkInput } from '../src/toolchain/framework.js';
import { BUILD_FOLDERS } from '../src/toolchain/sources.js';

export async function buildFramework(
  folders: string[] = FRAMEWORK_PACKAGES.map(({ folder }) => folder),
): Promise<void> {
  for (const folder of folders) {
    const input = frameworkInput(folder, BUILD_FOLDERS);
    const output = fileURLToPath(new URL(`../generated/framework/${folder}`, import.meta.url));
    const stamp = fileURLToPath(new URL(`../generated/framework-hashes/${folder}`, import.meta.url));
    const hash = contentHash(input);
    if (existsSync(output) && existsSync(stamp) && readFileSync(stamp, 'utf8') === hash) {
      console.error(`${folder}: up to date`);
      continue;
    }
    const { modules, warnings } = await compile(input);
    if (warnings) console.error(warnings);
    const bytes = modules.map((module) => Buffer.from(module, 'base64'));
    writeFileAtomically(
      output,
      bcs
        .vector(bcs.byteVector())
        .serialize(bytes, { maxSize: 1 << 24 })
        .toBytes(),
    );
    writeFileAtomically(stamp, hash);
    console.error(`${folder}: ${modules.length} modules`);
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  try {
    await buildFramework(process.argv[2] ? [process.argv[2]] : undefined);
  } catch (error) {
    if (!(error instanceof ToolchainError)) throw error;
    console.error(error.message);
    process.exitCode = 1;
  }
}
