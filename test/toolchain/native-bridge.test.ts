import { bcs } from '@mysten/sui/bcs';
import { deriveObjectID } from '@mysten/sui/utils';
import { expect, test } from 'vitest';
import { testPackage } from '../../src/toolchain/index.js';
import { manifest, workspace } from './workspace.js';

function run(body: string) {
  return testPackage(
    workspace({ 'Move.toml': manifest('app'), 'sources/m.move': `module app::m;\n${body}` }),
  );
}

test("a package's tests get real cryptography and the chain's derived addresses", async () => {
  const derived = deriveObjectID(
    '0xabc',
    'vector<0x1::string::String>',
    bcs.vector(bcs.string()).serialize(['key']).toBytes(),
  );
  const { output } = await run(`
    #[test] fun forged_signature() {
      assert!(!sui::bls12381::bls12381_min_pk_verify(&x"00", &x"00", &b"message"));
    }
    #[test, expected_failure(abort_code = sui::group_ops::EInvalidInput)] fun abort_code() {
      sui::bls12381::scalar_inv(&sui::bls12381::scalar_zero());
    }
    #[test] fun derived_address() {
      let key = vector[b"key".to_string()];
      assert!(sui::derived_object::derive_address(@0xabc.to_id(), key) == @${derived});
    }`);
  expect(output).toContain('Test result: OK. Total tests: 3; passed: 3; failed: 0');
});

test('a native that tests cannot use fails the test by name, even one that expects a failure', async () => {
  const { tests, output } = await run(`
    public struct Key() has copy, drop;
    #[test, expected_failure] fun a_delay() { sui::vdf::hash_to_input(&b"seed"); }
    #[test] fun b_scratch() { sui::scratch::internal_add!(&mut tx_context::dummy(), Key(), 1u8) }
    #[test] fun c_unaffected() {}`);
  expect(Object.fromEntries(tests.map(({ name, status }) => [name, status]))).toEqual({
    'app::m::a_delay': 'FAIL',
    'app::m::b_scratch': 'FAIL',
    'app::m::c_unaffected': 'PASS',
  });
  expect(output).toContain('0x2::vdf::hash_to_input_internal is not supported in Move unit tests');
  expect(output).toContain('0x2::scratch::add_impl is not supported in Move unit tests');
});
