// Which web pages may use the controls. Any page that a developer opens can send requests to their machine.
import { BlockList, isIP } from 'node:net';

/** Takes a request's `Origin` header, and gives the reason to refuse it a control, if there is one. */
export type OriginCheck = (origin: string | string[] | undefined) => string | undefined;

const LOCAL_NETWORKS = [
  ...['0.0.0.0/32', '127.0.0.0/8', '10.0.0.0/8', '172.16.0.0/12', '192.168.0.0/16', '169.254.0.0/16'],
  // Carriers' own addresses, which Tailscale uses too.
  '100.64.0.0/10',
  ...['::/127', 'fc00::/7', 'fe80::/10'],
];
/** A name without a dot, or under a domain that is reserved for ever. */
const UNREGISTRABLE_NAME = /^[^.]+$|(^|\.)(localhost|test|example|invalid|local|internal|home\.arpa)\.?$/;
const EXTENSION_SCHEME = /^(chrome|moz|safari|safari-web|ms-browser)-extension:$/;
const ORIGIN = /^[a-z][a-z\d+.-]*:\/\/[^/\\?#@\s,]+$/i;
const MAX_SHOWN_LENGTH = 300;

let localNetworks: BlockList | undefined;

function isLocalAddress(address: string): boolean {
  const familyOf = (text: string): 'ipv4' | 'ipv6' => (isIP(text) === 4 ? 'ipv4' : 'ipv6');
  if (!localNetworks) {
    localNetworks = new BlockList();
    for (const [network = '', bits] of LOCAL_NETWORKS.map((range) => range.split('/')))
      localNetworks.addSubnet(network, Number(bits), familyOf(network));
  }
  return localNetworks.check(address, familyOf(address));
}

function isLocal({ protocol, hostname }: URL): boolean {
  if (EXTENSION_SCHEME.test(protocol)) return true;
  // An app's own scheme, as in tauri://localhost. Under ipfs:// and the like, anyone has a name without a dot.
  if (protocol !== 'http:' && protocol !== 'https:') return hostname === 'localhost';
  const address = hostname.replace(/^\[|\]$/g, '');
  return isIP(address) ? isLocalAddress(address) : UNREGISTRABLE_NAME.test(hostname);
}

/**
 * A value of `--allow-origin`, spelled as a browser would. It may be a page's whole address, may lack its
 * scheme, and may start its host with `*.`.
 */
export function readAllowedOrigin(given: unknown): string | undefined {
  const text = given instanceof URL ? given.href : given;
  if (typeof text !== 'string') return undefined;
  if (['*', 'null', 'file://'].includes(text)) return text;
  const hasScheme = text.includes('://');
  // A scheme of no meaning keeps every port.
  const whole = hasScheme ? text : `any://${text}`;
  if (!URL.canParse(whole)) return undefined;
  const { protocol, hostname, port, username } = new URL(whole);
  if (username || !URL.canParse(`http://${hostname}`)) return undefined;
  const name = new URL(`http://${hostname}`).hostname;
  if (!/^(\*\.)?\w[\w.-]*$|^\[/.test(name)) return undefined;
  return `${hasScheme ? `${protocol}//` : ''}${name}${port && `:${port}`}`;
}

function matches(allowed: string, { protocol, host }: URL): boolean {
  if (!allowed.includes('://') && !/^https?:$/.test(protocol)) return false;
  const pattern = allowed.includes('://') ? allowed : `${protocol}//${allowed}`;
  if (!URL.canParse(pattern)) return false;
  const wanted = new URL(pattern);
  if (wanted.protocol !== protocol) return false;
  return wanted.host.startsWith('*.') ? host.endsWith(wanted.host.slice(1)) : host === wanted.host;
}

/** `allowed` holds results of `readAllowedOrigin`. */
export function originCheck(allowed: readonly string[] = []): OriginCheck {
  return (header) => {
    const origin = String(header ?? '');
    if (origin === '' || allowed.includes('*') || allowed.includes(origin)) return undefined;
    // Not so "null", which any page can get for itself with a sandboxed frame.
    const url = ORIGIN.test(origin) && URL.canParse(origin) ? new URL(origin) : undefined;
    if (url && (isLocal(url) || allowed.some((entry) => matches(entry, url)))) return undefined;
    const shown = origin.slice(0, MAX_SHOWN_LENGTH).replace(/[^\w.:/[\]+-]/g, '?');
    return `A page from ${shown} may not use this node's controls. To let it, start the node with --allow-origin ${shown}`;
  };
}
