import { group } from '../command-line/command.js';
import { MOVE_ARGUMENTS } from './options.js';

export const move = group({
  about: 'Build and test Move packages',
  arguments: MOVE_ARGUMENTS,
  subcommands: {
    new: async () => (await import('./new.js')).newPackage,
    build: async () => (await import('./build.js')).build,
    test: async () => (await import('./test.js')).test,
    coverage: async () => (await import('./coverage.js')).coverage,
    disassemble: async () => (await import('./disassemble.js')).disassembleFile,
  },
});
