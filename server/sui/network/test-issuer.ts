import { type Jwk, RS256 } from '../../../src/types/jwk.js';

/**
 * The public key of Mysten Labs' test issuer, as sui-rust-sdk has it. Sui's local network fetches it at its
 * start, and test suites keep signatures that were made with it.
 */
export const TEST_ISSUER_KEY: Jwk = {
  iss: 'https://oauth.sui.io',
  kid: 'sui-key-id',
  ...RS256,
  n: 'wdar6dBP7b88u6o190uXBK4yPS76OxFjiHDPwOyJwJiiAE3YRq8y_pfyQVua9nEasgrPfEBzVoC5QCld8NAC88uvbNKyoLZ6w5KlFjp88q2Sfy7nAzh3I-AnjsL6zl43NZrKep4_Nmb5nJeafcEi6B5MsYYDWW1Nn26O7ob9IWRNWcaTKhOhqDzbiN_66azN-NgaP_uHjlu1xuMV0kRt-luLSTXJS3S2n8PVNCxr3Gr2oViUpP8kSa-0i5vsg3gNtSfBY97AbChwOnyazj_PoaVD6zbEC4L5gvRZJA6vyoAWF_ZumvkwC3fxcFIBnSKMlGzS_Z-bUyQDCQy_BG9AOw',
};
