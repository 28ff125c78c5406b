import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { buildPackage } from '../../src/toolchain/index.js';
import { useNode } from '../support/node.js';
import { dependencyIds, manifest, workspace } from './workspace.js';

const node = useNode();

function files(name: string, body: string, ...dependencies: string[]) {
  const entries = dependencies.map((other) => `${other} = { local = "../${other}" }`);
  return {
    [`${name}/Move.toml`]: manifest(name, `[dependencies]\n${entries.join('\n')}`),
    [`${name}/sources/m.move`]: `module ${name}::m; ${body}`,
  };
}

function app(body: string) {
  const dir = workspace({
    ...files('base', 'public fun f() {}'),
    ...files('idle', 'public fun f() {} public macro fun seven(): u8 { 7 }'),
    ...files('middle', 'public fun f() { base::m::f() }', 'base', 'idle'),
    ...files('app', body, 'middle', 'idle'),
  });
  return join(dir, 'app');
}

test('a published package links what its bytecode names, and what those packages link', async () => {
  const dir = app(
    'public fun f(): u8 { middle::m::f(); idle::m::seven!() } #[test] fun t() { idle::m::f() }',
  );
  const { packageId, publishedAt } = await node.publish(dir);
  const { data } = await node.client.getObject({ id: packageId, options: { showBcs: true } });
  expect(Object.keys((data!.bcs as any).linkageTable).sort()).toEqual(
    [publishedAt.base, publishedAt.middle].sort(),
  );
  await node.execute((tx) => tx.moveCall({ target: `${packageId}::m::f` }));
});

test('0x2 brings 0x1, and an unpublished dependency that is unused draws no warning', async () => {
  const onWarning = vi.fn();
  const built = await buildPackage(app('public fun f(ctx: &TxContext): u64 { ctx.epoch() }'), { onWarning });
  expect(dependencyIds(built)).toEqual(['0x1', '0x2']);
  expect(onWarning).not.toHaveBeenCalled();
  expect((await node.publishBuilt(built)).effects?.status).toEqual({ status: 'success' });
});

test('a build links all that a published dependency declares, since only the node knows what it kept', async () => {
  const publishedAt = { base: '0xb1', idle: '0xb2', middle: '0xb3' };
  const built = await buildPackage(app('public fun f() { middle::m::f() }'), { publishedAt });
  expect(dependencyIds(built)).toEqual(['0x1', '0x2', '0xb1', '0xb2', '0xb3']);
});
