import { BcsError, decodeBcs } from '../../types/bcs-reader.js';
import { bytesEqual } from '../../types/bytes.js';
import { readValidatorMetadata, type ValidatorMetadata } from '../../types/validator.js';
import { moveAbort, type NativeModule, VmError, vectorToBytes } from '../../vm/index.js';
import { multiaddrProtocols } from './multiaddr.js';
import { isNetworkKey, isProtocolKey, provesPossession } from './validator-keys.js';

const BASE_COST = 20_000;
const COST_PER_BYTE = 2;

/** The abort codes of `0x3::validator`, by what is invalid. */
const Invalid = {
  Proof: 0n,
  ProtocolKey: 1n,
  NetworkKey: 2n,
  WorkerKey: 3n,
  NetAddress: 4n,
  P2pAddress: 5n,
  PrimaryAddress: 6n,
  WorkerAddress: 7n,
} as const;

type Key = Uint8Array | undefined;
type Endpoint = string | undefined;

function ensure(condition: boolean, code: bigint): void {
  if (!condition) throw moveAbort(code);
}

function checkProtocolKey({ suiAddress }: ValidatorMetadata, key: Key, proof: Key): void {
  if (!key) return;
  ensure(isProtocolKey(key), Invalid.ProtocolKey);
  ensure(proof !== undefined && provesPossession(proof, key, suiAddress), Invalid.Proof);
}

function checkTransportKeys(network: Key, worker: Key): void {
  if (network) ensure(isNetworkKey(network), Invalid.NetworkKey);
  if (worker) ensure(isNetworkKey(worker) && !(network && bytesEqual(network, worker)), Invalid.WorkerKey);
}

function checkUdpEndpoint(endpoint: Endpoint, code: bigint): void {
  if (endpoint === undefined) return;
  const [host = '', transport] = multiaddrProtocols(endpoint) ?? [];
  ensure(['ip4', 'ip6', 'dns'].includes(host) && transport === 'udp', code);
}

function checkEndpoints(net: Endpoint, p2p: Endpoint, primary: Endpoint, worker: Endpoint): void {
  if (net !== undefined) ensure(multiaddrProtocols(net) !== undefined, Invalid.NetAddress);
  checkUdpEndpoint(p2p, Invalid.P2pAddress);
  checkUdpEndpoint(primary, Invalid.PrimaryAddress);
  checkUdpEndpoint(worker, Invalid.WorkerAddress);
}

function decodeMetadata(bytes: Uint8Array): ValidatorMetadata {
  try {
    return decodeBcs(bytes, readValidatorMetadata);
  } catch (error) {
    if (!(error instanceof BcsError)) throw error;
    throw new VmError('InvalidBytecode', `The bytes are not a ValidatorMetadata: ${error.message}`);
  }
}

export const validatorNatives: NativeModule = {
  validate_metadata_bcs(call, bytes: number[]): void {
    call.charge(BASE_COST + COST_PER_BYTE * bytes.length);
    const metadata = decodeMetadata(vectorToBytes(bytes));

    checkProtocolKey(metadata, metadata.protocolPubkeyBytes, metadata.proofOfPossessionBytes);
    checkTransportKeys(metadata.networkPubkeyBytes, metadata.workerPubkeyBytes);
    checkEndpoints(metadata.netAddress, metadata.p2pAddress, metadata.primaryAddress, metadata.workerAddress);

    checkProtocolKey(metadata, metadata.nextEpochProtocolPubkeyBytes, metadata.nextEpochProofOfPossession);
    checkTransportKeys(metadata.nextEpochNetworkPubkeyBytes, metadata.nextEpochWorkerPubkeyBytes);
    checkEndpoints(
      metadata.nextEpochNetAddress,
      metadata.nextEpochP2pAddress,
      metadata.nextEpochPrimaryAddress,
      metadata.nextEpochWorkerAddress,
    );
  },
};
