import { once } from 'node:events';
import {
  Client,
  compressionAlgorithms,
  credentials,
  Metadata,
  type ServiceError,
  status,
} from '@grpc/grpc-js';
import { GrpcTypes } from '@mysten/sui/grpc';
import { BinaryWriter, WireType } from '@protobuf-ts/runtime';
import fc from 'fast-check';
import { afterAll, afterEach, describe, expect, it } from 'vitest';
import { createNode } from '../../server/index.js';
import { long } from '../json-rpc/showcase.js';
import { startTestNode, useNode } from '../support/node.js';
import { bytesOf, failureOf, framesOf, grpcClient, mask, transactionFrom, useGrpc } from './support.js';

const node = useNode();
const grpc = useGrpc(node);
const LEDGER = '/sui.rpc.v2.LedgerService';

const clients: Client[] = [];
afterAll(() => {
  for (const client of clients) client.close();
});
afterEach(() => node.clearFaults());

/** A `@grpc/grpc-js` client, over HTTP/2. */
function native(url = node.url, options = {}) {
  const client = new Client(new URL(url).host, credentials.createInsecure(), options);
  clients.push(client);
  const codecs = (service: any, name: string) => {
    const { I, O } = service.methods.find((method: any) => method.name === name);
    const encode = (request: object) => Buffer.from(I.toBinary(I.create(request)));
    return [`/${service.typeName}/${name}`, encode, (bytes: Buffer) => O.fromBinary(bytes)] as const;
  };
  const send = (
    path: string,
    encode: (request: any) => Buffer,
    decode: (bytes: Buffer) => any,
    request: unknown,
  ) =>
    new Promise<any>((resolve, reject) =>
      client.makeUnaryRequest(path, encode, decode, request, new Metadata(), (error, reply) =>
        error ? reject(error) : resolve(reply),
      ),
    );
  return {
    raw: (path: string, bytes: Uint8Array) => send(path, Buffer.from, (reply) => [...reply], bytes),
    call: (service: object, name: string, request: object) => send(...codecs(service, name), request),
    stream: (service: object, name: string, request: object) =>
      client.makeServerStreamRequest(...codecs(service, name), request),
  };
}

describe('native gRPC', () => {
  it('executes a transaction, and streams the checkpoint that holds it', async () => {
    const client = native();
    const stream = client.stream(
      GrpcTypes.SubscriptionService,
      'SubscribeCheckpoints',
      mask('transactions.digest'),
    );
    const [metadata] = await once(stream, 'metadata');
    expect(metadata.get('x-sui-chain')).toEqual(['unknown']);
    const arrival = once(stream, 'data');
    const [signer] = node.signers;
    const tx = transactionFrom(signer, (each) =>
      each.transferObjects([each.splitCoins(each.gas, [5])], long('0xb0b')),
    );
    const { bytes, signature } = await tx.sign({ client: grpc(), signer });
    const { transaction } = await client.call(GrpcTypes.TransactionExecutionService, 'ExecuteTransaction', {
      transaction: { bcs: { value: bytesOf(bytes) } },
      signatures: [{ bcs: { value: bytesOf(signature) } }],
    });
    const digest = await tx.getDigest();
    expect(transaction.effects).toMatchObject({ status: { success: true }, transactionDigest: digest });
    expect((await arrival)[0].checkpoint.transactions).toMatchObject([{ digest }]);
    stream.on('error', () => {}).cancel();
  });

  it('ends a list with OK', async () => {
    const stream = native().stream(GrpcTypes.LedgerService, 'ListCheckpoints', { endCheckpoint: 2n });
    const ended = once(stream, 'status');
    expect((await stream.toArray()).map(({ checkpoint }) => checkpoint?.sequenceNumber)).toEqual([
      0n,
      1n,
      undefined,
    ]);
    expect((await ended)[0].code).toBe(status.OK);
  });

  it('gives an error its message, in any script, and the field at fault', async () => {
    const error: ServiceError = await native()
      .call(GrpcTypes.LedgerService, 'GetObject', mask('100% thé?\n'))
      .catch((reason) => reason);
    expect(error).toMatchObject({
      code: status.INVALID_ARGUMENT,
      details: 'invalid read_mask path: 100% thé?\n',
    });
    expect(String(error.metadata.get('grpc-status-details-bin')[0])).toMatch(
      /google\.rpc\.BadRequest.*read_mask.*FIELD_INVALID$/s,
    );
  });

  it('answers the health check, and UNIMPLEMENTED for an unknown method or for compression', async () => {
    expect(await native().raw('/grpc.health.v1.Health/Check', new Uint8Array())).toEqual([8, 1]);
    await expect(native().raw(`${LEDGER}/Absent`, new Uint8Array())).rejects.toMatchObject({
      code: status.UNIMPLEMENTED,
      details: expect.stringContaining('Absent'),
    });
    const gzip = native(node.url, { 'grpc.default_compression_algorithm': compressionAlgorithms.gzip });
    await expect(gzip.call(GrpcTypes.LedgerService, 'GetServiceInfo', {})).rejects.toMatchObject({
      code: status.UNIMPLEMENTED,
      details: expect.stringContaining('gzip'),
    });
  });

  it('ends a subscription with UNAVAILABLE when the node closes', async () => {
    const closing = await startTestNode();
    const stream = native(closing.url).stream(GrpcTypes.SubscriptionService, 'SubscribeCheckpoints', {});
    await once(stream.resume(), 'metadata');
    const failed = once(stream, 'error');
    await closing.close();
    expect((await failed)[0].code).toBe(status.UNAVAILABLE);
  });
});

describe('gRPC-Web', () => {
  it.each(['binary', 'text'])('carries replies, streams and errors as %s', async (format) => {
    const { ledgerService } = grpcClient(node, { format });
    expect((await ledgerService.getObject({ objectId: '0x6' })).response.object!.objectId).toBe(long('0x6'));
    expect(await framesOf(ledgerService.listCheckpoints({ endCheckpoint: 2n, ...mask('*') }))).toHaveLength(
      3,
    );
    expect(await failureOf(ledgerService.getObject(mask('100% thé?')))).toEqual({
      code: 'INVALID_ARGUMENT',
      message: 'invalid read_mask path: 100% thé?',
    });
  });

  it('lets a page of any origin call it and read the status', async () => {
    const url = `${node.url}${LEDGER}/GetObject`;
    const asked = 'content-type,x-grpc-web,x-sui-client-protocol-version';
    const preflight = await fetch(url, {
      method: 'OPTIONS',
      headers: { 'access-control-request-headers': asked },
    });
    expect(preflight.headers.get('access-control-allow-headers')).toBe(asked);
    const reply = await fetch(url, {
      method: 'POST',
      headers: { 'content-type': 'application/grpc-web+proto' },
    });
    expect(Object.fromEntries(reply.headers)).toMatchObject({
      'access-control-allow-origin': '*',
      'access-control-expose-headers': '*',
      'grpc-status': '13',
    });
  });

  it('works without a socket', async () => {
    const local = await createNode();
    try {
      const client = grpcClient({ url: 'http://localhost' }, { fetch: local.fetch });
      await local.fund(long('0xb0b'), 7);
      expect((await client.getBalance({ owner: long('0xb0b') })).balance.balance).toBe('7');
    } finally {
      await local.close();
    }
  });
});

describe('malformed requests', () => {
  const framed = (message: Uint8Array, flag = 0, length = message.length) => {
    const prefix = Buffer.alloc(5, flag);
    prefix.writeUInt32BE(length, 1);
    return Buffer.concat([prefix, message]);
  };
  const field = (number: number, bytes: Uint8Array) =>
    new BinaryWriter().tag(number, WireType.LengthDelimited).bytes(bytes).finish();
  async function post(body: Uint8Array, path = `${LEDGER}/GetObject`, type = 'application/grpc-web') {
    const reply = await fetch(node.url + path, { method: 'POST', headers: { 'content-type': type }, body });
    await reply.arrayBuffer();
    const message = decodeURIComponent(reply.headers.get('grpc-message') ?? '');
    return { http: reply.status, code: Number(reply.headers.get('grpc-status')), message };
  }

  it.each([
    ['no message', Buffer.alloc(0), status.INTERNAL, 'Missing request message'],
    ['half a prefix', Buffer.alloc(3), status.INTERNAL, 'Unexpected EOF'],
    ['a message cut short', framed(Buffer.alloc(2), 0, 9), status.INTERNAL, 'Unexpected EOF'],
    ['a compressed message', framed(Buffer.alloc(0), 1), status.INTERNAL, 'compressed-flag'],
    ['an unknown flag', framed(Buffer.alloc(0), 7), status.INTERNAL, 'invalid compression flag: 7'],
    ['a length of 4 GiB', framed(Buffer.alloc(0), 0, 2 ** 32 - 1), status.OUT_OF_RANGE, 'too large'],
    ['a number for a string', framed(Uint8Array.of(8, 1)), status.INTERNAL, 'object_id: invalid wire type'],
    ['a field longer than its message', framed(Uint8Array.of(10, 99)), status.INTERNAL, 'failed to decode'],
    [
      'a string that is not UTF-8',
      framed(field(1, Uint8Array.of(0xff))),
      status.INTERNAL,
      'failed to decode',
    ],
    ['nested groups', framed(Buffer.alloc(100_000, 0x7b)), status.INTERNAL, 'failed to decode'],
    [
      'a path of 1 MB',
      framed(field(3, field(1, Buffer.from('é.'.repeat(300_000))))),
      status.INVALID_ARGUMENT,
      'é.é',
    ],
  ])('answers %s with a status', async (_, body, code, message) => {
    expect(await post(body)).toEqual({ http: 200, code, message: expect.stringContaining(message) });
  });

  it('refuses a message nested more than 100 deep', async () => {
    let value: Uint8Array = new Uint8Array();
    for (let depth = 0; depth < 2000; depth++) value = field(6, field(1, value));
    const request = [1000, 1, 2, 4, 1].reduce((inner, number) => field(number, inner), value);
    expect(
      await post(framed(request), '/sui.rpc.v2.TransactionExecutionService/SimulateTransaction'),
    ).toMatchObject({
      code: status.INTERNAL,
      message: 'failed to decode Protobuf message: recursion limit reached',
    });
  });

  it('refuses another content type, and text that is not base64', async () => {
    expect((await post(Buffer.from('{}'), undefined, 'application/json')).http).toBe(415);
    expect((await post(Buffer.from('!!'), undefined, 'application/grpc-web-text')).message).toContain(
      'base64',
    );
  });

  it('meets no fault of its own on random messages to every method', async () => {
    const strings = [
      '',
      '*',
      '0x2',
      '0x6',
      'coin',
      'split',
      '0x2::sui::SUI',
      'vector<u8>',
      node.accounts[0].address,
    ];
    const fieldValue = (type: any, depth: number): fc.Arbitrary<any> => {
      if (type.kind === 'enum') return fc.integer({ min: 0, max: 5 });
      if (type.kind === 'message') return messageOf(type.T(), depth + 1);
      const scalars: Record<number, fc.Arbitrary<unknown>> = {
        1: fc.double(),
        3: fc.constantFrom(-1n, 0n, 2n ** 62n),
        4: fc.constantFrom(0n, 1n, 1000n, 2n ** 64n - 1n),
        8: fc.boolean(),
        9: fc.constantFrom(...strings),
        12: fc.uint8Array({ maxLength: 8 }),
      };
      return scalars[type.T] ?? fc.constantFrom(0, 1, 2, 70_000);
    };
    const messageOf = (type: any, depth: number): fc.Arbitrary<any> =>
      fc.constant(null).chain(() => {
        const fields = depth > 6 ? [] : type.fields.filter((each: any) => each.kind !== 'map');
        const entries = fields.map((each: any) => {
          const value = each.repeat
            ? fc.array(fieldValue(each, depth), { maxLength: 2 })
            : fieldValue(each, depth);
          const entry = value.map((chosen) =>
            each.oneof
              ? [each.oneof, { oneofKind: each.localName, [each.localName]: chosen }]
              : [each.localName, chosen],
          );
          return fc.option(entry, { freq: each.oneof || each.name === 'bcs' ? 2 : 5 });
        });
        return fc.tuple(...entries).map((chosen) => Object.fromEntries(chosen.filter(Boolean) as any));
      });
    const services = Object.values(GrpcTypes).filter(
      (each: any) => each.methods && !/Subscription|Forking/.test(each.typeName),
    ) as any[];
    for (const { typeName, methods } of services) {
      for (const { name, I } of methods) {
        for (const request of fc.sample(messageOf(I, 0), {
          seed: 1,
          numRuns: Number(process.env.FUZZ_RUNS ?? 20),
        })) {
          const { http, message } = await post(framed(I.toBinary(I.create(request))), `/${typeName}/${name}`);
          expect([name, http, message]).toEqual([
            name,
            200,
            expect.not.stringMatching(/^Internal error|^failed to decode/),
          ]);
        }
      }
    }
  });
});

describe('injected faults', () => {
  const getClock = (options = {}) => grpc().ledgerService.getObject({ objectId: '0x6' }, options);

  it.each(['GetObject', 'sui.rpc.v2.LedgerService/GetObject', 'sui_getObject'])(
    'reach a call as %s',
    async (method) => {
      await node.injectFault({ method, error: 'down for a moment' });
      expect(await failureOf(getClock())).toEqual({ code: 'UNAVAILABLE', message: 'down for a moment' });
      expect((await getClock()).status.code).toBe('OK');
    },
  );

  it('can give any status, or drop the connection', async () => {
    await node.injectFault({
      method: 'GetObject',
      error: { code: status.RESOURCE_EXHAUSTED, message: 'slow down' },
    });
    expect((await failureOf(getClock())).code).toBe('RESOURCE_EXHAUSTED');
    await node.injectFault({ method: 'GetObject', drop: true, count: 2 });
    expect((await failureOf(getClock())).message).toBe('fetch failed');
    await expect(
      native().call(GrpcTypes.LedgerService, 'GetObject', { objectId: '0x6' }),
    ).rejects.toMatchObject({ code: status.UNAVAILABLE });
  });

  it("let a delayed call run into the client's deadline", async () => {
    await node.injectFault({ method: 'GetObject', delayMs: 600_000 });
    expect((await failureOf(getClock({ timeout: 20 }))).code).toBe('DEADLINE_EXCEEDED');
  });
});
