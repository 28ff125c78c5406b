// GraphQL gives these fields the names that gRPC does.
import type { ZkLoginInputs } from '../../src/execution/signatures/zklogin/inputs.js';
import type { ZkLoginIdentity } from '../../src/types/zklogin-address.js';
import type { Proto } from './messages.js';

export function identityProto({ iss, addressSeed }: ZkLoginIdentity): Proto.ZkLoginPublicIdentifier {
  return { iss, addressSeed: String(addressSeed) };
}

function g1Proto(coordinates: readonly bigint[]): Proto.CircomG1 {
  return Object.fromEntries(coordinates.map((coordinate, index) => [`e${index}`, String(coordinate)]));
}

function g2Proto(coordinates: readonly (readonly bigint[])[]): Proto.CircomG2 {
  return Object.fromEntries(
    coordinates.flatMap((parts, index) => parts.map((part, at) => [`e${index}${at}`, String(part)])),
  );
}

export function zkLoginInputsProto(inputs: ZkLoginInputs): Proto.ZkLoginInputs {
  const { a, b, c } = inputs.proofPoints;
  return {
    proofPoints: { a: g1Proto(a), b: g2Proto(b), c: g1Proto(c) },
    issBase64Details: inputs.issBase64Details,
    headerBase64: inputs.headerBase64,
    addressSeed: String(inputs.addressSeed),
  };
}
