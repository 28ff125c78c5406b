import { type NativeFunction, type NativeTable, VmError } from '../../vm/index.js';

const UNSUPPORTED = [
  ['nitro_attestation', 'load_nitro_attestation_internal', 'AWS Nitro attestations'],
  ['rangeproofs', 'verify_bulletproofs_with_dst_ristretto255_internal', 'range proofs'],
  ['vdf', 'hash_to_input_internal', 'verifiable delay functions'],
  ['vdf', 'vdf_verify_internal', 'verifiable delay functions'],
  ['zklogin_verified_id', 'check_zklogin_id_internal', 'zkLogin identities'],
] as const;

/** These fail the transaction and do not abort, so that no test can take the failure for Sui's answer. */
export function unsupportedNatives(): NativeTable {
  const table: Record<string, Record<string, NativeFunction>> = {};
  for (const [module, name, subject] of UNSUPPORTED) {
    const key = `0x2::${module}`;
    const refuse = (): never => {
      throw new VmError(
        'Unsupported',
        `The native function ${key}::${name} is not supported: sui-mock-node cannot check ${subject}`,
      );
    };
    table[key] = { ...table[key], [name]: refuse };
  }
  return table;
}
