import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { temporaryFolder } from '../support/move.js';
import { sdkFor } from '../support/node.js';
import { CLI, runCli, spawnProcess } from '../support/process.js';

/** A user's machine: a temporary configuration folder and working directory, and `sui` in a real process. */
export function newHome(variables: Record<string, string | undefined> = {}) {
  const cwd = temporaryFolder();
  const config = join(cwd, 'sui_config');
  const env = { SUI_CONFIG_DIR: config, SUI_MOCK_NODE_URL: undefined, ...variables };
  const sui = (...args: string[]) => runCli(['sui', ...args], { cwd, env });
  const ok = async (...args: string[]) => {
    const result = await sui(...args);
    expect(result).toMatchObject({ code: 0 });
    return result.stdout;
  };
  return {
    cwd,
    config,
    env,
    sui,
    ok,
    json: async (...args: string[]) => JSON.parse(await ok(...args, '--json')),
    read: (name: string) => readFileSync(join(config, name), 'utf8'),
    /** `sui start` on a free port, with an SDK client. */
    async start(...flags: string[]) {
      const running = spawnProcess(
        process.execPath,
        [CLI, 'sui', 'start', '--fullnode-rpc-port=0', ...flags],
        {
          cwd,
          env: { ...env, SUI_MOCK_NODE_JSON: 'true' },
        },
      );
      const ready = JSON.parse(await running.line(/^\{/));
      return { ...running, ready, ...sdkFor(ready.url, ready.accounts) };
    },
  };
}
