import { type OutputFile, transform } from 'esbuild';
import { writeFileAtomically } from '../../src/toolchain/support/files.js';

const PROLOGUE = '"use strict";var importMetaUrl=require("node:url").pathToFileURL(__filename).href;';

/** esbuild splits only ES modules, and V8's code cache can be had only for scripts. */
export async function writeAsCommonJs(chunks: readonly OutputFile[]): Promise<void> {
  const write = async ({ path, text }: OutputFile): Promise<void> => {
    const { code } = await transform(text, {
      // By this name a package's default export is what it is to Node.
      sourcefile: 'chunk.mjs',
      format: 'cjs',
      target: 'node20',
      supported: { 'dynamic-import': false },
      define: { 'import.meta.url': 'importMetaUrl' },
      banner: PROLOGUE,
      minifyWhitespace: true,
      lineLimit: 200,
    });
    writeFileAtomically(path, code);
  };
  await Promise.all(chunks.map(write));
}
