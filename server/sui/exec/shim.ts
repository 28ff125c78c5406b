import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../../src/types/package-root.js';

const quoted = (word: string): string => `'${word.replaceAll("'", "'\\''")}'`;

/** Puts a `sui` into `directory`. It replaces itself with Node, so a signal or a PID means the command itself. */
export function writeShim(directory: string): void {
  const command = [process.execPath, packagePath('dist', 'cli.js')];
  mkdirSync(directory);
  writeFileSync(join(directory, 'sui'), `#!/bin/sh\nexec ${command.map(quoted).join(' ')} sui "$@"\n`, {
    mode: 0o755,
  });
  if (process.platform === 'win32')
    writeFileSync(join(directory, 'sui.cmd'), `@"${command.join('" "')}" sui %*\r\n`);
}
