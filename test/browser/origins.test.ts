// Every name resolves to this machine, so a "public" page is served from loopback like the local one.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Browser, Frame, Page } from 'playwright-core';
import { afterAll, beforeAll, beforeEach, expect, onTestFinished, test } from 'vitest';
import { buildExplorer } from '../../scripts/build-explorer.js';
import { useNode } from '../support/node.js';
import { launchChromium } from './support.js';

const site = createServer((_, response) => response.setHeader('content-type', 'text/html').end('<p>A page'));
await once(site.listen(0, '127.0.0.1'), 'listening');
const originOf = (host: string) => `http://${host}:${(site.address() as AddressInfo).port}`;

const node = useNode({ frozenClock: true, allowOrigin: originOf('friend.example.com') });
let browser: Browser;

beforeAll(async () => {
  await buildExplorer();
  browser = await launchChromium(['--host-resolver-rules=MAP * 127.0.0.1', '--no-proxy-server']);
});
beforeEach(async () => {
  await node.reset();
  await node.advanceEpoch();
});
afterAll(async () => {
  await browser?.close();
  site.close();
});

async function open(url: string) {
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  await page.goto(url);
  return page;
}

const epoch = async () => (await node.status()).epoch;
const request = (method: string) => JSON.stringify({ jsonrpc: '2.0', id: 1, method, params: [] });

/** Each gives the reply's text, if a page can read it. */
const WAYS: Record<string, (from: Page | Frame, body: string) => Promise<string | undefined>> = {
  'JSON, after a preflight': (from, body) =>
    from.evaluate(
      async ([url, body]) =>
        (await fetch(url, { method: 'POST', body, headers: { 'content-type': 'application/json' } })).text(),
      [node.url, body],
    ),
  'plain text, with no preflight': (from, body) =>
    from.evaluate(
      async ([url, body]) => void (await fetch(url, { method: 'POST', body, mode: 'no-cors' })),
      [node.url, body],
    ),
  'a WebSocket': (from, body) =>
    from.evaluate(
      ([url, body]) =>
        new Promise<string>((resolve, reject) => {
          const socket = new WebSocket(url);
          socket.onopen = () => socket.send(body);
          socket.onmessage = ({ data }) => resolve(data);
          socket.onerror = reject;
        }),
      [node.wsUrl, body],
    ),
};

test('a public page can read the chain, and cannot reset it in any way', async () => {
  const page = await open(originOf('shop.example.com'));
  for (const send of Object.values(WAYS)) {
    expect((await send(page, request('sui_getChainIdentifier'))) ?? node.chainId).toContain(node.chainId);
    for (const body of [request('mock_reset'), `[${request('mock_reset')}]`]) {
      const reply = await send(page, body);
      if (reply !== undefined) expect(reply).toContain(`--allow-origin ${originOf('shop.example.com')}`);
      expect(await epoch()).toBe('1');
    }
  }
});

test('nor by hiding its origin, in a sandboxed frame or with no referrer', async () => {
  const page = await open(originOf('shop.example.com'));
  await page.setContent('<iframe sandbox="allow-scripts" srcdoc="<p>A frame"></iframe>');
  expect(await WAYS['a WebSocket'](page.frames()[1], request('mock_reset'))).toContain('A page from null');
  const answered = page.waitForResponse(`${node.url}/`);
  await page.evaluate(
    ([url, body]) => fetch(url, { method: 'POST', body, mode: 'no-cors', referrerPolicy: 'no-referrer' }),
    [node.url, request('mock_reset')],
  );
  expect((await answered).status()).toBe(200);
  expect(await epoch()).toBe('1');
});

test('nor with a form', async () => {
  const page = await open(originOf('shop.example.com'));
  const name = `${request('mock_reset').slice(0, -1)},"rest":"`;
  await page.setContent(
    `<form method="post" enctype="text/plain" action="${node.url}"><input name='${name}' value='"}'><button>Go</button></form>`,
  );
  const [reply] = await Promise.all([page.waitForResponse(`${node.url}/`), page.click('button')]);
  expect(await reply.text()).toContain('--allow-origin');
  expect(await epoch()).toBe('1');
});

test.each([
  ['shop.example.com', 0n],
  ['localhost', 1n],
])('gRPC-Web from %s moves the Clock by %s ms', async (host, moved) => {
  const before = BigInt((await node.status()).timestampMs);
  const message = await (await open(originOf(host))).evaluate(async (url) => {
    const reply = await fetch(`${url}/sui.forking.v1alpha.ForkingService/AdvanceClock`, {
      method: 'POST',
      headers: { 'content-type': 'application/grpc-web+proto' },
      body: new Uint8Array(5),
    });
    return decodeURIComponent(reply.headers.get('grpc-message') ?? '');
  }, node.url);
  expect(message.includes('--allow-origin')).toBe(moved === 0n);
  expect(BigInt((await node.status()).timestampMs)).toBe(before + moved);
});

test.each(['127.0.0.1', 'x.localhost', 'app.test', 'sui', 'friend.example.com'])(
  'a page from %s can reset the chain in every way',
  async (host) => {
    const page = await open(originOf(host));
    for (const send of Object.values(WAYS)) {
      await node.advanceEpoch();
      await send(page, request('mock_reset'));
      expect(await epoch()).toBe('0');
    }
  },
);

test('a public name that points at the node gets an explorer that reads, and says why it cannot control', async () => {
  const url = node.url.replace('127.0.0.1', 'rebound.example.com');
  const page = await open(url);
  await page.getByRole('heading', { level: 1 }).waitFor();
  expect(await page.getByRole('alert').first().textContent()).toContain(`--allow-origin ${url}`);
  const sameOrigin = (body: string) => fetch('/', { method: 'POST', body }).then((reply) => reply.text());
  expect(await page.evaluate(sameOrigin, request('mock_reset'))).toContain('--allow-origin');
  expect(await epoch()).toBe('1');
});
