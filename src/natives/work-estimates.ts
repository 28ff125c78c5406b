import type { MoveValue, NativeCall, NativeFunction, NativeModule, NativeTable } from '../vm/index.js';

/** Microseconds for one call, apart from reading its bytes. */
type Estimate = number | ((args: readonly MoveValue[]) => number);

interface ModuleEstimates {
  readonly perByte: number;
  readonly calls: Readonly<Record<string, Estimate>>;
}

// Measured on the machine of docs/limits.md. They decide results, so they do not follow the machine that runs.
const OPENSSL_PER_BYTE = 0.008;
const JAVASCRIPT_PER_BYTE = 0.025;

const lengthOf = (vector: MoveValue | undefined): number => (vector as MoveValue[]).length;

/** In the order of the groups' IDs: scalars, G1, G2, GT, uncompressed G1, ristretto scalars and points. */
function byGroup(...microseconds: number[]): Estimate {
  return ([group]) => microseconds[group as number] ?? 0;
}

const ADDITION = byGroup(10, 800, 1000, 400, 0, 10, 250);
const MULTIPLICATION = byGroup(30, 900, 1300, 1500, 0, 20, 1400);

const ESTIMATES: Readonly<Record<string, ModuleEstimates>> = {
  '0x1::hash': { perByte: OPENSSL_PER_BYTE, calls: { sha2_256: 5, sha3_256: 5 } },
  '0x2::bls12381': {
    perByte: JAVASCRIPT_PER_BYTE,
    calls: { bls12381_min_sig_verify: 7000, bls12381_min_pk_verify: 8000 },
  },
  '0x2::ecdsa_k1': {
    perByte: JAVASCRIPT_PER_BYTE,
    calls: { secp256k1_verify: 2500, secp256k1_ecrecover: 3400, decompress_pubkey: 120 },
  },
  '0x2::ecdsa_r1': {
    perByte: JAVASCRIPT_PER_BYTE,
    calls: { secp256r1_verify: 2900, secp256r1_ecrecover: 3900 },
  },
  '0x2::ecvrf': { perByte: JAVASCRIPT_PER_BYTE, calls: { ecvrf_verify: 3500 } },
  // What OpenSSL refuses is checked again in JavaScript, and a few such signatures pass.
  '0x2::ed25519': { perByte: JAVASCRIPT_PER_BYTE, calls: { ed25519_verify: 2000 } },
  '0x2::groth16': {
    perByte: OPENSSL_PER_BYTE,
    calls: {
      prepare_verifying_key_internal: ([, key]) => 6000 + 6 * lengthOf(key),
      verify_groth16_proof_internal: ([, , , , , inputs]) => 10_000 + 25 * lengthOf(inputs),
    },
  },
  '0x2::group_ops': {
    perByte: JAVASCRIPT_PER_BYTE,
    calls: {
      internal_validate: byGroup(5, 400, 500, 0, 0, 5, 110),
      internal_add: ADDITION,
      internal_sub: ADDITION,
      internal_mul: MULTIPLICATION,
      internal_div: MULTIPLICATION,
      internal_hash_to: byGroup(0, 550, 1700),
      internal_multi_scalar_mul: ([, , points]) => 14 * lengthOf(points),
      internal_pairing: 5000,
      internal_convert: 350,
      internal_sum: ([, terms]) => 300 * lengthOf(terms),
    },
  },
  '0x2::hash': { perByte: JAVASCRIPT_PER_BYTE, calls: { blake2b256: 10, keccak256: 15 } },
  '0x2::hmac': { perByte: OPENSSL_PER_BYTE, calls: { hmac_sha3_256: 8 } },
  '0x2::poseidon': {
    perByte: 0,
    calls: { poseidon_bn254_internal: ([inputs]) => 170 + 9 * lengthOf(inputs) ** 2 },
  },
  '0x3::validator': { perByte: JAVASCRIPT_PER_BYTE, calls: { validate_metadata_bcs: 60_000 } },
};

function estimated(
  name: string,
  native: NativeFunction,
  perByte: number,
  estimate: Estimate,
): NativeFunction {
  return (call: NativeCall, ...args: never[]) => {
    // The native goes first, so that where Sui would abort or run out of gas, that is the result.
    const result = native(call, ...args) as MoveValue | undefined;
    let microseconds = typeof estimate === 'number' ? estimate : estimate(args);
    for (const argument of args as MoveValue[]) {
      if (Array.isArray(argument)) microseconds += perByte * argument.length;
    }
    call.meter.host.work(microseconds, name);
    return result;
  };
}

/** Makes the slow natives of a table count against the transaction's `HostBudget`. */
export function withWorkEstimates(table: NativeTable): NativeTable {
  const wrap = (key: string, natives: NativeModule): NativeModule => {
    const { perByte, calls } = ESTIMATES[key] as ModuleEstimates;
    return Object.fromEntries(
      Object.entries(natives).map(([name, native]) => [
        name,
        estimated(`${key}::${name}`, native, perByte, calls[name] ?? 0),
      ]),
    );
  };
  return Object.fromEntries(
    Object.entries(table).map(([key, natives]) => [key, key in ESTIMATES ? wrap(key, natives) : natives]),
  );
}
