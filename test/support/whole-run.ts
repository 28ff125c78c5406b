import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Keeps the temporary files of a run, and of the processes that it starts, in one folder that it removes. */
export default function setup() {
  const folder = mkdtempSync(join(tmpdir(), 'sui-mock-node-'));
  // The image's test runs a program as another user.
  chmodSync(folder, 0o755);
  for (const name of ['TMPDIR', 'TEMP']) process.env[name] = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}
