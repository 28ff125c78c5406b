import { onTestFinished, vi } from 'vitest';
import { temporaryFolder } from '../support/move.js';

/** The library's warnings, from now until the test ends. */
export function collectWarnings() {
  const warnings: string[] = [];
  const spy = vi.spyOn(process, 'emitWarning').mockImplementation((text) => void warnings.push(String(text)));
  onTestFinished(() => spy.mockRestore());
  return warnings;
}

export function temporaryHome() {
  const home = temporaryFolder();
  vi.stubEnv('HOME', home);
  vi.stubEnv('USERPROFILE', home);
  onTestFinished(() => void vi.unstubAllEnvs());
  return home;
}
