import { createHash } from 'node:crypto';
import { printableLine } from '../../types/printable.js';
import { StartError } from '../../types/start-error.js';

export const NETWORKS: ReadonlyMap<string, string> = new Map(
  ['mainnet', 'testnet', 'devnet'].map((name) => [name, `https://graphql.${name}.sui.io/graphql`]),
);

/** Shorter words, such as the `v1` of a path, are no keys, and hiding them would garble a message. */
const MIN_SECRET_LENGTH = 4;
const MAX_QUOTED_LENGTH = 300;

/** Whether the text is meant as a network, and not as a folder. */
export function namesNetwork(text: string): boolean {
  return NETWORKS.has(text) || /^https?:\/\//i.test(text);
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** No error here repeats what was given, since it may hold a key. */
function readUrl(given: string): URL {
  const text = NETWORKS.get(given) ?? given;
  if (namesNetwork(text) && URL.canParse(text)) return new URL(text);
  throw new StartError(
    `The network to read must be ${[...NETWORKS.keys()].join(', ')}, or the http or https URL of a Sui GraphQL service`,
  );
}

function readHeaders(lines: readonly string[]): Headers {
  const headers = new Headers();
  for (const [index, line] of lines.entries()) {
    const [, name, value] = /^([\w!#$%&'*+.^`|~-]+)\s*:\s*([\x20-\x7e]*)$/.exec(line.trim()) ?? [];
    if (name === undefined || value === undefined)
      throw new StartError(`--fork-header number ${index + 1} must have the form NAME:VALUE, in ASCII`);
    headers.append(name, value);
  }
  return headers;
}

/** Where a fork reads from. Its credentials are private, so that logging it shows none. */
export class Source {
  /** The network's name or the URL's origin: providers put keys in every other part of a URL. */
  readonly label: string;
  /** Tells sources apart in a cache. */
  readonly fingerprint: string;
  readonly isNamed: boolean;

  readonly #url: string;
  readonly #headers: Headers;
  readonly #secrets: readonly string[];

  constructor(given: string, headerLines: readonly string[] = []) {
    const url = readUrl(given);
    const headers = readHeaders(headerLines);
    const login = [url.username, url.password].map(decoded);
    // `fetch` refuses a URL with a login.
    if (login.some(Boolean) && !headers.has('authorization'))
      headers.set('authorization', `Basic ${Buffer.from(login.join(':')).toString('base64')}`);
    const parts = [url.username, url.password, ...url.pathname.split('/'), ...url.search.split(/[?&=]/)];
    const values = [...headers.values()].flatMap((value) => [value, ...value.split(/[\s,;]+/)]);
    this.#secrets = [...parts, ...parts.map(decoded), ...values]
      .filter((word) => word.length >= MIN_SECRET_LENGTH && word !== 'graphql')
      .sort((left, right) => right.length - left.length);

    url.username = '';
    url.password = '';
    headers.set('content-type', 'application/json');
    if (!headers.has('user-agent')) headers.set('user-agent', 'sui-mock-node');
    this.#url = url.href;
    this.#headers = headers;
    this.isNamed = NETWORKS.has(given);
    this.label = this.isNamed ? given : url.origin;
    // So short that it says nothing of a key in the path.
    const hash = createHash('sha256').update(`${url.origin}${url.pathname}`).digest('hex').slice(0, 6);
    this.fingerprint = this.isNamed ? given : hash;
  }

  /** A redirect is not followed, since it would take the credentials elsewhere. */
  post(body: string, signal: AbortSignal): Promise<Response> {
    return fetch(this.#url, { method: 'POST', headers: this.#headers, body, signal, redirect: 'manual' });
  }

  /** The upstream's own words, made fit for a message: it may echo the request. */
  quote(text: string): string {
    const hidden = this.#secrets.reduce((rest, secret) => rest.replaceAll(secret, '…'), text);
    return printableLine(hidden.replace(/\s+/g, ' ').trim().slice(0, MAX_QUOTED_LENGTH));
  }
}
