import { isIPv4, isIPv6 } from 'node:net';
import { VmError } from '../../vm/index.js';

const MAX_PORT = 0xffff;

function isPort(text: string): boolean {
  return /^\+?\d+$/.test(text) && Number(text) <= MAX_PORT;
}

const isAnything = (): boolean => true;

const VALUE_CHECKS = new Map<string, (value: string) => boolean>([
  ['ip4', isIPv4],
  ['ip6', (value) => isIPv6(value) && !value.includes('%')],
  ...['tcp', 'udp', 'dccp', 'sctp'].map((name) => [name, isPort] as const),
  ...['dns', 'dns4', 'dns6', 'dnsaddr', 'unix'].map((name) => [name, isAnything] as const),
]);
const WITHOUT_VALUE = new Set(
  'http https noise p2p-circuit quic quic-v1 tls udt utp webrtc webtransport ws wss'.split(' '),
);
/** Sui parses these too, but can connect to none of them. */
const UNSUPPORTED = /^(?:certhash|ipfs|memory|onion3?|p2p|p2p-web.+|x-parity-wss?)$/;

/** The protocols of a multiaddr such as `/dns/example.com/tcp/8080/http`; `undefined` if it is malformed. */
export function multiaddrProtocols(text: string): string[] | undefined {
  const parts = text.split('/');
  if (parts.shift() !== '') return undefined;
  const protocols: string[] = [];
  for (let name = parts.shift(); name !== undefined; name = parts.shift()) {
    if (UNSUPPORTED.test(name)) {
      throw new VmError('Unsupported', `The protocol ${name} is not supported in a validator's address`);
    }
    protocols.push(name);
    if (WITHOUT_VALUE.has(name)) continue;
    const value = parts.shift();
    if (value === undefined || !VALUE_CHECKS.get(name)?.(value)) return undefined;
  }
  return protocols;
}
