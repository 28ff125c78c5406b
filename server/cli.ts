#!/usr/bin/env node
import { CachingLoader } from './code-cache.js';

// Scripts call `sui` hundreds of times, so it has a bundle of its own in which the node is not loaded first.
if (process.argv[2] === 'sui') await import('./sui/index.js');
else {
  const loader = new CachingLoader(import.meta.dirname);
  const { runCommand } = loader.load('command/main.cjs') as typeof import('./main.js');
  await runCommand(() => loader.save());
}
