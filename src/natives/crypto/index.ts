import type { NativeTable } from '../../vm/index.js';
import { bls12381Natives } from './bls12381.js';
import { ecdsaK1Natives } from './ecdsa-k1.js';
import { ecdsaR1Natives } from './ecdsa-r1.js';
import { ecvrfNatives } from './ecvrf.js';
import { ed25519Natives } from './ed25519.js';
import { groth16Natives } from './groth16.js';
import { groupOpsNatives } from './group-ops.js';
import { hashNatives } from './hash.js';
import { hmacNatives } from './hmac.js';
import { poseidonNatives } from './poseidon.js';
import { unsupportedNatives } from './unsupported.js';
import { zkLoginIssuerNatives } from './zklogin.js';

/** The cryptographic natives of 0x2. They need nothing of the host, so they fit in any table. */
export const cryptoNatives: NativeTable = {
  '0x2::bls12381': bls12381Natives,
  '0x2::ecdsa_k1': ecdsaK1Natives,
  '0x2::ecdsa_r1': ecdsaR1Natives,
  '0x2::ecvrf': ecvrfNatives,
  '0x2::ed25519': ed25519Natives,
  '0x2::groth16': groth16Natives,
  '0x2::group_ops': groupOpsNatives,
  '0x2::hash': hashNatives,
  '0x2::hmac': hmacNatives,
  '0x2::poseidon': poseidonNatives,
  '0x2::zklogin_verified_issuer': zkLoginIssuerNatives,
  ...unsupportedNatives(),
};
