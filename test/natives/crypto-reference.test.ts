import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readTestInput } from '../../src/toolchain/testing/unit-tests.js';
import { runOnSuiVm } from '../oracle/sui-vm.js';
import { manifest, workspace } from '../toolchain/workspace.js';
import { native } from './crypto-calls.js';

const literal = (value: number[] | boolean) =>
  Array.isArray(value) ? `x"${Buffer.from(value).toString('hex')}"` : String(value);

// These are the natives for which the compiler's VM has Sui's own code and no dummy.
test("hashes and Ed25519 agree with Sui's VM", async () => {
  const bytes = fc.array(fc.nat(255), { maxLength: 300, size: 'max' });
  const smallOrder = [0xec, ...Array(30).fill(0xff), 0x7f];
  const calls = fc.sample(fc.tuple(bytes, bytes), { seed: 1, numRuns: 20 }).flatMap(([key, message]) => [
    { name: 'hash::keccak256', args: [message] },
    { name: 'hash::blake2b256', args: [message] },
    { name: 'hmac::hmac_sha3_256', args: [key, message] },
    { name: 'hmac::hmac_sha3_256', args: [[], message] },
    { name: 'ed25519::ed25519_verify', args: [[...smallOrder, ...Array(32).fill(0)], smallOrder, message] },
    { name: 'ed25519::ed25519_verify', args: [key.slice(0, 64), smallOrder, message] },
  ]);
  const tests = calls.map(({ name, args }, index) => {
    const call = `sui::${name}(${args.map((arg) => `&${literal(arg)}`).join(', ')})`;
    return `#[test] fun call_${index}() { assert!(${call} == ${literal(native(name, ...args))}) }`;
  });
  const files = { 'Move.toml': manifest('app'), 'sources/m.move': `module app::m;\n${tests.join('\n')}` };
  const results = await runOnSuiVm(await readTestInput(workspace(files)));
  expect(results.map(({ status }) => status)).toEqual(Array(120).fill('PASS'));
});
