import { expect, test } from 'vitest';
import { compileRelocated } from '../../src/toolchain/build/relocation.js';
import { type CompilerInput, compile } from '../../src/toolchain/compiler/compiler.js';

const LOW = `0x0${'1'.repeat(63)}`;
const HIGH = `0x${'e'.repeat(64)}`;

function inputAt(a: string, b: string, extra = ''): CompilerInput {
  const library = (name: string, address: string) => ({
    name,
    edition: '2024',
    addresses: { [name]: address },
    publishedAt: address.replace(/.$/, '7'),
    sources: { 'sources/m.move': `module ${name}::m; public fun f() {}` },
  });
  const source = `module app::m; const BOTH: vector<address> = vector[@a, @b];
    public fun f(): vector<address> { a::m::f(); b::m::f(); ${extra} BOTH }`;
  return {
    root: {
      name: 'app',
      edition: '2024',
      addresses: { app: '0x0', a, b },
      sources: { 'sources/m.move': source },
    },
    dependencies: [library('a', a), library('b', b)],
  };
}

test.each([
  ['in the order of their names', inputAt(LOW, HIGH)],
  ['in the other order', inputAt(HIGH, LOW)],
  ['spelled out in the source', inputAt(HIGH, LOW, `0x${LOW.slice(3)}::m::f();`)],
])('a build from stand-ins equals one at the real IDs: %s', async (_, input) => {
  const { digest, ...direct } = await compile(input);
  expect(await compileRelocated(input)).toEqual(direct);
});
