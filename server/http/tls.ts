import { readFileSync } from 'node:fs';
import type { Socket } from 'node:net';
import { createServer } from 'node:tls';
import { StartError } from '../../src/types/start-error.js';

export interface TlsFiles {
  readonly tlsCert?: string | undefined;
  readonly tlsKey?: string | undefined;
}

function readPem(flag: string, path: string | undefined): Buffer {
  if (path === undefined)
    throw new StartError(`TLS needs both --tls-cert and --tls-key, and ${flag} is missing`);
  try {
    return readFileSync(path);
  } catch (cause) {
    throw new StartError(`Cannot read ${path}, given as ${flag} (${(cause as NodeJS.ErrnoException).code})`, {
      cause,
    });
  }
}

/** Returns the function that takes over a connection whose next bytes are a TLS handshake. */
export function createTls(
  { tlsCert, tlsKey }: TlsFiles,
  onSecure: (socket: Socket) => void,
): (socket: Socket) => void {
  const cert = readPem('--tls-cert', tlsCert);
  const key = readPem('--tls-key', tlsKey);
  try {
    // Node would take an empty file for none, and then fail every handshake.
    if (cert.length === 0 || key.length === 0) throw new Error('a file is empty');
    const server = createServer({ cert, key, ALPNProtocols: ['h2', 'http/1.1'] }, onSecure);
    server.on('tlsClientError', (_error, socket) => socket.destroy());
    return (socket) => void server.emit('connection', socket);
  } catch (cause) {
    throw new StartError(
      `${tlsCert} and ${tlsKey} are not a PEM certificate and its unencrypted key: ${(cause as Error).message}`,
      { cause },
    );
  }
}
