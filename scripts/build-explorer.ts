import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';
import { packagePath } from '../src/types/package-root.js';
import { bundledFiles } from './packaging/bundle.js';

/** Gives the files that went into the page. */
export async function buildExplorer(): Promise<string[]> {
  const page = packagePath('server', 'explorer', 'page');
  // The bundle is a copy of Preact, whose licence must go with it.
  const preact = dirname(createRequire(import.meta.url).resolve('preact/package.json'));
  const { metafile } = await build({
    absWorkingDir: page,
    metafile: true,
    entryPoints: ['index.html', 'icon.svg', 'main.tsx', 'style.css'],
    outdir: packagePath('generated', 'explorer'),
    loader: { '.html': 'copy', '.svg': 'copy' },
    footer: { js: `/* Includes Preact.\n${readFileSync(join(preact, 'LICENSE'), 'utf8')}*/` },
    bundle: true,
    minify: true,
    format: 'esm',
    target: ['chrome111', 'firefox121', 'safari16.4'],
  });
  return bundledFiles(metafile, page);
}
