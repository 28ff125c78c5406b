import { expect, test } from 'vitest';
import { useNode } from '../support/node.js';
import { long, useShowcase } from './showcase.js';

const node = useNode();
const showcase = useShowcase(node);
const struct = (module: string, name: string, ...typeArguments: unknown[]) => ({
  Struct: { address: '0x2', module, name, typeArguments },
});

test('a function has its normalised signature', async () => {
  const coin = struct('coin', 'Coin', { TypeParameter: 0 });
  const target = { package: '0x2', module: 'coin', function: 'split' };
  expect(await node.client.getNormalizedMoveFunction(target)).toEqual({
    visibility: 'Public',
    isEntry: false,
    typeParameters: [{ abilities: [] }],
    parameters: [{ MutableReference: coin }, 'U64', { MutableReference: struct('tx_context', 'TxContext') }],
    return: [coin],
  });
  expect(await node.client.getMoveFunctionArgTypes(target)).toEqual([
    { Object: 'ByMutableReference' },
    'Pure',
    { Object: 'ByMutableReference' },
  ]);
});

test('a struct has its abilities, type parameters and fields', async () => {
  expect(
    await node.client.getNormalizedMoveStruct({ package: '0x2', module: 'coin', struct: 'Coin' }),
  ).toEqual({
    abilities: { abilities: ['Store', 'Key'] },
    typeParameters: [{ constraints: { abilities: [] }, isPhantom: true }],
    fields: [
      { name: 'id', type: struct('object', 'UID') },
      { name: 'balance', type: struct('balance', 'Balance', { TypeParameter: 0 }) },
    ],
  });
});

test('a module shows enums and entry functions, and hides private ones', async () => {
  const modules = await node.client.getNormalizedMoveModulesByPackage({ package: showcase.packageId });
  expect(Object.keys(modules)).toEqual(['relay', 'showcase']);
  expect(
    await node.client.getNormalizedMoveModule({ package: showcase.packageId, module: 'showcase' }),
  ).toEqual(modules.showcase);
  expect(modules.showcase.enums!.Shape).toEqual({
    abilities: { abilities: ['Copy', 'Drop', 'Store'] },
    typeParameters: [],
    variants: { Dot: [], Square: [{ name: 'side', type: 'U32' }] },
    variantDeclarationOrder: ['Square', 'Dot'],
  });
  expect(modules.showcase.exposedFunctions.share).toMatchObject({ visibility: 'Private', isEntry: true });
  expect(modules.showcase.exposedFunctions).not.toHaveProperty('secret');
  expect(modules.relay).not.toHaveProperty('enums');
});

test.each([
  [
    'sui_getNormalizedMoveModule',
    ['0xdead', 'coin'],
    `Package object does not exist with ID ${long('0xdead')}`,
  ],
  ['sui_getNormalizedMoveModule', ['0x6', 'coin'], `Object is not a package with ID ${long('0x6')}`],
  ['sui_getNormalizedMoveModule', ['0x2', 'nothing'], 'No module found with module name nothing'],
  ['sui_getNormalizedMoveStruct', ['0x2', 'coin', 'Nothing'], 'No struct was found with struct name Nothing'],
  [
    'sui_getNormalizedMoveFunction',
    ['0x2', 'coin', 'nothing'],
    'No function was found with function name nothing',
  ],
  ['sui_getMoveFunctionArgTypes', ['0x2', 'coin', 'nothing'], 'No parameters found for function nothing'],
])('%s %j is refused', async (method, params, message) => {
  await expect(node.call(method, ...params)).rejects.toMatchObject({ code: -32602, message });
});
