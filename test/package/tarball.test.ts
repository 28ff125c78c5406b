import { cpSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { packagePath } from '../../src/types/package-root.js';
import { pay, SOMEONE } from '../support/counter.js';
import { temporaryFolder } from '../support/move.js';
import { run, spawnNode } from '../support/process.js';

const cwd = temporaryFolder();
// An empty cache, so that the installed compiler really runs.
const env = { SUI_MOCK_NODE_CACHE_DIR: temporaryFolder() };
const succeeds = { code: 0 };

beforeAll(async () => {
  const packed = temporaryFolder();
  expect(await run('npm', ['pack', '--pack-destination', packed], { cwd: packagePath() })).toMatchObject(
    succeeds,
  );
  writeFileSync(join(cwd, 'package.json'), '{"private": true, "type": "module"}');
  expect(await run('npm', ['install', join(packed, readdirSync(packed)[0])], { cwd })).toMatchObject(
    succeeds,
  );
  cpSync(packagePath('fixtures'), join(cwd, 'fixtures'), { recursive: true });
});

test('the installed command runs a transaction, with a fixture and a data directory', async () => {
  const cli = join(cwd, 'node_modules/.bin/sui-mock-node');
  const node = await spawnNode(['--fixture', 'fixtures/example.json', '--data-dir', 'chain'], {
    cli,
    cwd,
    env,
  });
  await node.execute(pay(SOMEONE, 5));
  expect((await node.client.getBalance({ owner: SOMEONE })).totalBalance).toBe('5');
  expect(
    await run('npx', ['sui-mock-node', 'publish', 'fixtures/nft', '--url', node.ready.url], { cwd, env }),
  ).toMatchObject(succeeds);
  expect(await node.stop('SIGTERM')).toBe(0);
});

test('the installed command builds and tests Move', async () => {
  const built = await run('npx', ['sui-mock-node', 'build', 'fixtures/regulated-coin'], { cwd, env });
  expect(JSON.parse(built.stdout)).toMatchObject({
    modules: [expect.any(String)],
    digest: expect.any(Array),
  });
  const tested = await run('npx', ['sui-mock-node', 'test', 'fixtures/managed-coin'], { cwd, env });
  expect(tested).toMatchObject({ code: 0, stdout: expect.stringContaining('PASS') });
});

test('the installed library runs, and its types hold', async () => {
  const program = `
    import { SuiGraphQLClient } from '@mysten/sui/graphql';
    import { SuiGrpcClient } from '@mysten/sui/grpc';
    import { startNode } from 'sui-mock-node';
    const node = await startNode();
    const { find } = await node.publish('fixtures/counter');
    await node.runAs(node.accounts[0].address, (tx) => tx.transferObjects([find('AdminCap').objectId], '${SOMEONE}'));
    const clients = [
      new SuiGrpcClient({ network: 'localnet', baseUrl: node.url }),
      new SuiGraphQLClient({ network: 'localnet', url: node.graphqlUrl }),
    ];
    for (const { core } of clients) console.log((await core.listOwnedObjects({ owner: '${SOMEONE}' })).objects.length);
    console.log((await fetch(node.url)).headers.get('content-type'));
    // @ts-expect-error The result is typed, and has no such member.
    (await node.status()).nothing;
    await node.close();`;
  for (const name of ['use.js', 'use.ts']) writeFileSync(join(cwd, name), program);
  expect(await run(process.execPath, ['use.js'], { cwd, env })).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^1\n1\ntext\/html/),
  });
  const flags = ['--strict', '--noEmit', '--skipLibCheck', '--module', 'nodenext', '--target', 'es2022'];
  expect(await run(packagePath('node_modules/.bin/tsc'), [...flags, 'use.ts'], { cwd })).toMatchObject({
    code: 0,
    stdout: '',
  });
});
