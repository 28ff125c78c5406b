import { bcs } from '@mysten/sui/bcs';
import { Ed25519Keypair } from '@mysten/sui/keypairs/ed25519';
import { Secp256k1Keypair } from '@mysten/sui/keypairs/secp256k1';
import { Secp256r1Keypair } from '@mysten/sui/keypairs/secp256r1';
import { Transaction, type TransactionArgument } from '@mysten/sui/transactions';
import { poseidonHash } from '@mysten/sui/zklogin';
import { expect, test } from 'vitest';
import { useNode } from '../support/node.js';
import { hex } from './crypto-calls.js';
import { GROTH16_VECTORS } from './groth16-vectors.js';

const node = useNode();
const SECRET = new Uint8Array(32).fill(7);

type Call = (name: string, ...args: (Iterable<number> | TransactionArgument)[]) => TransactionArgument;

/** Runs calls into 0x2. An array of bytes stands for a `vector<u8>`. */
async function inspect(build: (call: Call, tx: Transaction) => unknown) {
  const tx = new Transaction();
  const input = (arg: any) =>
    Array.isArray(arg) || arg instanceof Uint8Array ? tx.pure.vector('u8', [...arg]) : arg;
  build((name, ...args) => tx.moveCall({ target: `0x2::${name}`, arguments: args.map(input) }), tx);
  const reply = await node.client.devInspectTransactionBlock({
    transactionBlock: tx,
    sender: node.accounts[0].address,
  });
  return { ...reply, last: Uint8Array.from(reply.results?.at(-1)?.returnValues?.[0][0] ?? []) };
}

test.each([
  ['ed25519::ed25519_verify', Ed25519Keypair],
  ['ecdsa_k1::secp256k1_verify', Secp256k1Keypair],
  ['ecdsa_r1::secp256r1_verify', Secp256r1Keypair],
])('%s accepts what the SDK signs, and not for another message', async (name, Keypair) => {
  const keypair = Keypair.fromSecretKey(SECRET);
  const signature = await keypair.sign(Uint8Array.of(1));
  for (const message of [1, 2]) {
    const { last } = await inspect((call, tx) => {
      const sha256 = name.startsWith('ecdsa') ? [tx.pure.u8(1)] : [];
      call(name, signature, keypair.getPublicKey().toRawBytes(), [message], ...sha256);
    });
    expect(bcs.bool().parse(last)).toBe(message === 1);
  }
});

test("Poseidon agrees with the SDK's", async () => {
  const { last } = await inspect((call, tx) =>
    call('poseidon::poseidon_bn254', tx.pure.vector('u256', [3, 4, 5])),
  );
  expect(BigInt(bcs.u256().parse(last))).toBe(poseidonHash([3, 4, 5]));
});

test.each(GROTH16_VECTORS)('a Groth16 key on $name is prepared, and a proof verifies', async (vectors) => {
  const curve = `groth16::${vectors.name.toLowerCase().replace('-', '')}`;
  const prepared = await inspect((call) =>
    call('groth16::pvk_to_bytes', call('groth16::prepare_verifying_key', call(curve), hex(vectors.key))),
  );
  expect(bcs.vector(bcs.vector(bcs.u8())).parse(prepared.last)).toEqual(vectors.prepared.map(hex));
  const verified = await inspect((call) =>
    call(
      'groth16::verify_groth16_proof',
      call(curve),
      call('groth16::pvk_from_bytes', ...vectors.statement.map(hex)),
      call('groth16::public_proof_inputs_from_bytes', hex(vectors.inputs)),
      call('groth16::proof_points_from_bytes', hex(vectors.proof)),
    ),
  );
  expect(bcs.bool().parse(verified.last)).toBe(true);
});

test("a native's abort names the native", async () => {
  const { effects } = await inspect((call) => call('bls12381::scalar_inv', call('bls12381::scalar_zero')));
  expect(effects.status.error).toMatch(/"group_ops".*"internal_div"\) }, 1\) in command 1/);
});

test.each<[string, (call: Call, tx: Transaction) => unknown]>([
  ['vdf::hash_to_input_internal', (call) => call('vdf::hash_to_input', [1])],
  ['vdf::vdf_verify_internal', (call, tx) => call('vdf::vdf_verify', [1], [1], [1], tx.pure.u64(1))],
  [
    'nitro_attestation::load_nitro_attestation_internal',
    (call, tx) => call('nitro_attestation::load_nitro_attestation', [1], tx.object.clock()),
  ],
  [
    'rangeproofs::verify_bulletproofs_with_dst_ristretto255_internal',
    (call, tx) => {
      const type = '0x2::group_ops::Element<0x2::ristretto255::G>';
      const commitments = tx.makeMoveVec({ type, elements: [] });
      call(
        'rangeproofs::verify_bulletproofs_with_dst_ristretto255',
        [1],
        tx.pure.u8(8),
        commitments,
        [1],
        tx.pure.u8(0),
      );
    },
  ],
])('%s fails by name', async (name, build) => {
  expect((await inspect(build)).error).toContain(`0x2::${name} is not supported`);
});
