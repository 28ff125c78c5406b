// What clients in other languages send, replayed with Node's own.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { Agent, request as httpRequest, type IncomingMessage, type RequestOptions } from 'node:http';
import { connect, constants } from 'node:http2';
import { request as httpsRequest } from 'node:https';
import { connect as connectTcp } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Duplex } from 'node:stream';
import { json } from 'node:stream/consumers';
import { Client, credentials } from '@grpc/grpc-js';
import { GrpcTypes } from '@mysten/sui/grpc';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { startNode } from '../../server/index.js';
import { useNode } from '../support/node.js';

const folder = mkdtempSync(join(tmpdir(), 'tls-'));
const [tlsCert, tlsKey] = [join(folder, 'cert.pem'), join(folder, 'key.pem')];
const subject = ['-subj', '/CN=localhost', '-addext', 'subjectAltName=DNS:localhost,IP:127.0.0.1'];
const newKey = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:prime256v1', '-nodes'];
execFileSync('openssl', ['req', '-x509', ...newKey, '-keyout', tlsKey, '-out', tlsCert, ...subject], {
  stdio: 'pipe',
});
afterAll(() => rmSync(folder, { recursive: true }));

const node = useNode({ tlsCert, tlsKey });
const ca = readFileSync(tlsCert);
const GAS_PRICE = { jsonrpc: '2.0', id: 1, method: 'suix_getReferenceGasPrice', params: [] };
const JSON_TYPE = { 'content-type': 'application/json' };
const post = (url: string, body: object) =>
  fetch(url, { method: 'POST', headers: JSON_TYPE, body: JSON.stringify(body) });

async function send(url: string, options: RequestOptions & { ca?: Buffer }, body?: object) {
  const sending = (url.startsWith('https') ? httpsRequest : httpRequest)(url, {
    method: body ? 'POST' : 'GET',
    ...options,
  });
  const [response] = (await once(sending.end(body && JSON.stringify(body)), 'response')) as [IncomingMessage];
  return { status: response.statusCode, reused: sending.reusedSocket, body: await json(response) };
}

it("ignores the offer of h2c that Java's HttpClient and curl make, on one connection", async () => {
  const agent = new Agent({ keepAlive: true, maxSockets: 1 });
  onTestFinished(() => agent.destroy());
  const headers = {
    ...JSON_TYPE,
    connection: 'Upgrade, HTTP2-Settings',
    upgrade: 'h2c',
    'http2-settings': 'AAMAAABk',
  };
  const ask = (path: string, body?: object) => send(node.url + path, { agent, headers }, body);
  expect(await ask('/', GAS_PRICE)).toMatchObject({ status: 200, body: { result: '1000' } });
  expect(await ask('/health')).toMatchObject({ reused: true, body: { status: 'ok' } });
  expect(await ask('/graphql', { query: '{ epoch { epochId } }' })).toMatchObject({
    reused: true,
    body: { data: { epoch: { epochId: 0 } } },
  });
  expect(await ask('/', { ...GAS_PRICE, id: 'x'.repeat(500_000) })).toMatchObject({
    reused: true,
    body: { result: '1000' },
  });
});

it.each(['/json-rpc', '/public'])('serves JSON-RPC at %s too', async (path) => {
  expect(await (await post(node.url + path, GAS_PRICE)).json()).toMatchObject({ result: '1000' });
});

describe('GraphQL', () => {
  it.each(['{ chainIdentifier }', '{'])("has Sui's headers on the reply to %s", async (query) => {
    const { headers } = await post(node.graphqlUrl, { query });
    expect(headers.get('x-sui-rpc-version')).toMatch(/^1\.80\.\d+-\w+$/);
    expect(headers.get('x-sui-rpc-request-id')).toMatch(/^[0-9a-f-]{36}$/);
  });

  it('reports its health', async () => {
    const health = await fetch(`${node.graphqlUrl}/health?max_checkpoint_lag_ms=0`);
    expect([health.status, await health.json()]).toEqual([200, { checkpoint_lag_ms: 0 }]);
    expect((await fetch(`${node.graphqlUrl}/health?max_checkpoint_lag_ms=soon`)).status).toBe(400);
  });
});

describe('TLS', () => {
  const secure = (url: string) => url.replace(':', 's:');

  it('carries gRPC, as pysui needs', async () => {
    const client = new Client(`localhost:${new URL(node.url).port}`, credentials.createSsl(ca));
    onTestFinished(() => client.close());
    const reply = await new Promise<GrpcTypes.GetServiceInfoResponse | undefined>((resolve, reject) =>
      client.makeUnaryRequest(
        '/sui.rpc.v2.LedgerService/GetServiceInfo',
        () => Buffer.alloc(0),
        (bytes) => GrpcTypes.GetServiceInfoResponse.fromBinary(bytes),
        {},
        (error, info) => (error ? reject(error) : resolve(info)),
      ),
    );
    expect(reply).toMatchObject({ epoch: 0n, chain: 'unknown' });
  });

  it('carries HTTP/1 and WebSockets, and outlives a client that distrusts it', async () => {
    await expect(send(secure(node.url), {}, GAS_PRICE)).rejects.toThrow(/self.signed/);
    expect(await send(secure(node.url), { ca }, GAS_PRICE)).toMatchObject({ body: { result: '1000' } });
    const socket = new WebSocket(secure(node.wsUrl), { ca });
    onTestFinished(() => socket.close());
    await once(socket, 'open');
    socket.send(JSON.stringify(GAS_PRICE));
    expect(JSON.parse((await once(socket, 'message'))[0])).toMatchObject({ result: '1000' });
  });

  it('names what is wrong with its files', async () => {
    const empty = join(folder, 'empty');
    writeFileSync(empty, '');
    await expect(startNode({ tlsCert })).rejects.toThrow('--tls-key is missing');
    await expect(startNode({ tlsCert: join(folder, 'none'), tlsKey })).rejects.toThrow(
      /Cannot read .*none, given as --tls-cert/,
    );
    for (const key of [tlsCert, empty])
      await expect(startNode({ tlsCert, tlsKey: key })).rejects.toThrow(
        'are not a PEM certificate and its unencrypted key',
      );
  });
});

describe("Sui's Rust SDK, which opens and cancels a subscription for each transaction,", () => {
  const RST_STREAM_FRAME = 3;

  /** Node's own client counts the resets that it gets, so this keeps them from it. It can also cut up what is sent. */
  function tolerantSocket(pieceSize: number) {
    const socket = connectTcp(Number(new URL(node.url).port), '127.0.0.1').setNoDelay();
    const duplex = new Duplex({
      read() {},
      async write(chunk: Buffer, _encoding, done) {
        for (let at = 0; at < chunk.length; at += pieceSize) {
          socket.write(chunk.subarray(at, at + pieceSize));
          await new Promise(setImmediate);
        }
        done();
      },
      destroy: (error, done) => void done(socket.destroy() && error),
    });
    let rest = Buffer.alloc(0);
    socket.on('close', () => duplex.destroy()).on('error', (error) => duplex.destroy(error));
    socket.on('data', (chunk) => {
      rest = Buffer.concat([rest, chunk]);
      while (rest.length >= 9 && rest.length >= 9 + rest.readUIntBE(0, 3)) {
        const frame = rest.subarray(0, 9 + rest.readUIntBE(0, 3));
        rest = rest.subarray(frame.length);
        if (frame[3] !== RST_STREAM_FRAME) duplex.push(frame);
      }
    });
    return duplex;
  }

  // More than both nghttp2's 1,000 resets and the node's 1,024 open subscriptions.
  it.each([
    [2500, 65_536],
    [50, 5],
  ])('does so %i times on one connection, in packets of up to %i bytes', async (count, pieceSize) => {
    const session = connect(node.url, { createConnection: () => tolerantSocket(pieceSize) });
    onTestFinished(() => session.destroy());
    const troubles: unknown[] = [];
    session.on('goaway', (code) => troubles.push(code)).on('error', (error) => troubles.push(error));
    const subscribe = async () => {
      const stream = session.request({
        ':method': 'POST',
        ':path': '/sui.rpc.v2.SubscriptionService/SubscribeCheckpoints',
        'content-type': 'application/grpc',
      });
      await once(stream.end(Buffer.alloc(5)), 'response');
      return stream;
    };
    for (let done = 0; done < count; done += 50) {
      for (const stream of await Promise.all(Array.from({ length: 50 }, subscribe)))
        stream.close(constants.NGHTTP2_CANCEL);
    }
    const last = await subscribe();
    await node.createCheckpoint();
    expect((await Promise.race([once(last, 'data'), once(last, 'trailers')]))[0]).toBeInstanceOf(Buffer);
    expect(troubles).toEqual([]);
  });
});
