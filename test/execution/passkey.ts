import { createHash } from 'node:crypto';
import { PasskeyKeypair } from '@mysten/sui/keypairs/passkey';
import { p256 } from '@noble/curves/nist.js';
import { nextSecret } from './support.js';

/** The SDK's passkey signer, over an authenticator made of a plain key. */
export function newPasskey(type = 'webauthn.get') {
  const secret = nextSecret();
  const get = async (challenge: Uint8Array) => {
    const authenticatorData = new Uint8Array(37);
    const clientDataJSON = Buffer.from(
      JSON.stringify({
        type,
        challenge: Buffer.from(challenge).toString('base64url'),
        origin: 'https://example.com',
      }),
    );
    const message = Buffer.concat([authenticatorData, createHash('sha256').update(clientDataJSON).digest()]);
    return {
      response: {
        authenticatorData,
        clientDataJSON,
        signature: p256.sign(message, secret, { format: 'der' }),
      },
    };
  };
  return new PasskeyKeypair(p256.getPublicKey(secret), { get } as any);
}
