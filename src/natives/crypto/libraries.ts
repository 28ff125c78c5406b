import { createRequire } from 'node:module';

/** Natives are synchronous, and most nodes never call these, so each library is required on first use. */
function library<Exports>(name: string): () => Exports {
  let loaded: Exports | undefined;
  return () => {
    loaded ??= createRequire(import.meta.url)(name) as Exports;
    return loaded;
  };
}

export const nobleSha3 = library<typeof import('@noble/hashes/sha3.js')>('@noble/hashes/sha3.js');
export const nobleEd25519 = library<typeof import('@noble/curves/ed25519.js')>('@noble/curves/ed25519.js');
export const nobleK1 = library<typeof import('@noble/curves/secp256k1.js')>('@noble/curves/secp256k1.js');
export const nobleNist = library<typeof import('@noble/curves/nist.js')>('@noble/curves/nist.js');
export const nobleBls = library<typeof import('@noble/curves/bls12-381.js')>('@noble/curves/bls12-381.js');
export const nobleModular = library<typeof import('@noble/curves/abstract/modular.js')>(
  '@noble/curves/abstract/modular.js',
);

/** Each width has its own file, with its own large table of constants. */
export function poseidonOfWidth(width: number): (inputs: bigint[]) => bigint {
  const name = `poseidon${width}`;
  return createRequire(import.meta.url)(`poseidon-lite/${name}`)[name];
}

/** The libraries throw on a malformed encoding, which for a native is an ordinary answer. */
export function orUndefined<Result>(attempt: () => Result): Result | undefined {
  try {
    return attempt();
  } catch {
    return undefined;
  }
}
