import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { packagePath } from '../../src/types/package-root.js';
import type { WireHandler } from '../http/wire.js';

const CONTENT_TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
};

/** Should text from the chain ever be taken for markup, it could still run and load nothing. */
const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
].join('; ');

/** Its route lets through only the names of the built files. */
export const serveExplorer: WireHandler = async ({ path }) => {
  const name = path.split('/')[2] || 'index.html';
  return {
    status: 200,
    headers: {
      'content-type': CONTENT_TYPES[extname(name)] as string,
      'content-security-policy': CONTENT_SECURITY_POLICY,
      'x-content-type-options': 'nosniff',
      // The next node on this port may be another release.
      'cache-control': 'no-cache',
    },
    body: await readFile(packagePath('generated', 'explorer', name)),
  };
};
