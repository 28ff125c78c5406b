import type { Address } from '../../types/address.js';
import type { BcsWriter } from '../../types/bcs-writer.js';
import { DEFAULT_SEED, SeededKey } from '../accounts.js';

export const REFERENCE_GAS_PRICE = 1000n;
/** In basis points. */
const COMMISSION_RATE = 200n;

export const PROTOCOL_SECRET = BigInt(`0x${Buffer.from('sui-mock-node validator').toString('hex')}`);
// Its BLS key, and its signature over the validator's address, are written out to keep BLS code out of start-up.
export const PROTOCOL_KEY =
  'tR/6xef2eHmef3I/S/4bbzmXDMdfBYe7FViXNhzvpiw7LI3WTMNKC3JMpKwgpxWqBXUyvAgpC22XcqlH2UcSFmR8ZvaZ6y9K4j4T0qGHhiQvd27k6E2CCGtyAKIx9aNq';
const PROOF_OF_POSSESSION = 'uW/OS/tXDKc4DbQRvmCqoSnVxSILcIfg2wVZDIyilzd/pUpduoaqUhXkti7fway2';

/** The same on every chain, whatever its seed, since the proof of possession depends on it. */
export function validatorAddress(): Address {
  return new SeededKey(DEFAULT_SEED, 'validator').account.address;
}

function transportKey(label: string): Uint8Array {
  return Buffer.from(new SeededKey(DEFAULT_SEED, label).account.publicKey, 'base64');
}

/** Writes a `0x3::genesis::GenesisValidatorMetadata`. Nothing listens at its network addresses. */
export function writeGenesisValidator(writer: BcsWriter): void {
  writer.string('sui-mock-node').string('The only validator of this local chain').string('').string('');
  writer.address(validatorAddress()).u64(REFERENCE_GAS_PRICE).u64(COMMISSION_RATE);
  writer.bytes(Buffer.from(PROTOCOL_KEY, 'base64')).bytes(Buffer.from(PROOF_OF_POSSESSION, 'base64'));
  writer.bytes(transportKey('validator network')).bytes(transportKey('validator worker'));
  writer.string('/ip4/127.0.0.1/tcp/8080/http');
  for (const port of [8084, 8081, 8082]) writer.string(`/ip4/127.0.0.1/udp/${port}`);
}
