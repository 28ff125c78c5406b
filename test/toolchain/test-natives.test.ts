import { bcs } from '@mysten/sui/bcs';
import { deriveDynamicFieldID, deriveObjectID, toHex } from '@mysten/sui/utils';
import { blake2b } from '@noble/hashes/blake2.js';
import { expect, test } from 'vitest';
import { testPackage } from '../../src/toolchain/index.js';
import { manifest, workspace } from './workspace.js';

/** The first ID of a scenario, whose first transaction's digest is all zeros. */
const FIRST_OBJECT = `0x${toHex(blake2b(Uint8Array.of(0xf1, ...new Uint8Array(32 + 8)), { dkLen: 32 }))}`;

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

test('a remembered answer of a slow native costs the same gas', async () => {
  const body = (name: string) => `
    #[test] fun ${name}() {
      let mut key = sui::bls12381::hash_to_g1(&b"remembered");
      assert!(key != sui::bls12381::hash_to_g1(&b"other"));
      key = sui::bls12381::g1_add(&key, &key);
      std::debug::print(&key)
    }`;
  const [first, second] = (await run(body('a') + body('b'))).tests;
  expect(first.status).toBe('PASS');
  expect([second.gasUsed, second.printed]).toEqual([first.gasUsed, first.printed]);
});

test('a native that tests cannot use fails the test by name, even one that expects a failure', async () => {
  const { tests, output } = await run(`
    #[test, expected_failure] fun a_delay() { sui::vdf::hash_to_input(&b"seed"); }
    #[test] fun b_unaffected() {}`);
  expect(Object.fromEntries(tests.map(({ name, status }) => [name, status]))).toEqual({
    'app::m::a_delay': 'FAIL',
    'app::m::b_unaffected': 'PASS',
  });
  expect(output).toContain('0x2::vdf::hash_to_input_internal is not supported in Move unit tests');
});

test('scratch entries end with their transaction', async () => {
  const { output } = await run(`
    public struct Key() has copy, drop;
    #[test] fun twice() {
      let mut scenario = sui::test_scenario::begin(@0x1);
      2u8.do!(|round| {
        sui::scratch::internal_add!(scenario.ctx(), Key(), round);
        assert!(sui::scratch::internal_read!(scenario.ctx(), Key()) == round);
        let effects = scenario.next_tx(@0x1);
        assert!(effects.created().is_empty() && effects.written().is_empty() && effects.deleted().is_empty());
      });
      scenario.end();
    }`);
  expect(output).toContain('Test result: OK. Total tests: 1;');
});

test("a dynamic field has the chain's ID", async () => {
  const name = Array(300).fill(7);
  const parent = deriveObjectID(FIRST_OBJECT, 'bool', Uint8Array.of(1));
  const field = deriveDynamicFieldID(parent, 'vector<u8>', bcs.vector(bcs.u8()).serialize(name).toBytes());
  const { output } = await run(`
    #[test] fun field_id() {
      let mut scenario = sui::test_scenario::begin(@0x1);
      let mut root = scenario.new_object();
      assert!(root.to_address() == @${FIRST_OBJECT});
      let mut parent = sui::derived_object::claim(&mut root, true);
      let name = vector<u8>[${name}];
      sui::dynamic_field::add(&mut parent, name, 1u8);
      scenario.next_tx(@0x1);
      sui::dynamic_field::remove<_, u8>(&mut parent, name);
      std::unit_test::destroy(vector[root, parent]);
      assert!(scenario.end().deleted() == vector[@${field}.to_id()]);
    }`);
  expect(output).toContain('Test result: OK. Total tests: 1;');
});
