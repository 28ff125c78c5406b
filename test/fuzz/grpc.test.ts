import { type ClientHttp2Session, connect, constants } from 'node:http2';
import { BinaryWriter, type FieldInfo, type IMessageType, ScalarType, WireType } from '@protobuf-ts/runtime';
import { afterAll, beforeAll } from 'vitest';
import type { Protocol } from '../../server/grpc/framing.js';
import { executionService } from '../../server/grpc/services/execution.js';
import { ledgerService } from '../../server/grpc/services/ledger.js';
import { nameService } from '../../server/grpc/services/names.js';
import { packageService } from '../../server/grpc/services/packages.js';
import { signatureService } from '../../server/grpc/services/signatures.js';
import { stateService } from '../../server/grpc/services/state.js';
import { subscriptionService } from '../../server/grpc/services/subscriptions.js';
import { useArena } from './arena.js';
import { furnish, Tokens, textFor, transactionBytes } from './arguments.js';
import type { Dice } from './dice.js';
import { JsonMutator } from './json.js';
import { typeText } from './move-values.js';

const arena = useArena();
const tokens = new Tokens();
const mutator = new JsonMutator((dice) => typeText(dice, arena.chain));
const METHODS = [
  ledgerService,
  stateService,
  executionService,
  packageService,
  signatureService,
  nameService,
  subscriptionService,
].flatMap(({ type }) =>
  type.methods.map((method) => ({ ...method, path: `/${type.typeName}/${method.name}` })),
);
type Method = (typeof METHODS)[number];

let session: ClientHttp2Session;
beforeAll(async () => {
  await furnish(arena);
  session = connect(arena.node.url);
});
afterAll(() => session?.destroy());

function maskPath(dice: Dice, type: IMessageType<object>): string {
  if (type.fields.length === 0 || dice.oneIn(4)) return '*';
  const field = dice.pick(type.fields);
  if (field.kind !== 'message' || dice.oneIn(3)) return field.name;
  // Most masks are relative to the one thing that the reply holds.
  return dice.oneIn(3) ? `${field.name}.${maskPath(dice, field.T())}` : maskPath(dice, field.T());
}

/** Any message of the type, with values that the names of its fields suggest. */
function message(dice: Dice, method: Method, type: IMessageType<object>, depth = 0, holder = ''): Uint8Array {
  const writer = new BinaryWriter();
  const write = (field: FieldInfo) => {
    const delimited = (bytes: Uint8Array) => writer.tag(field.no, WireType.LengthDelimited).bytes(bytes);
    if (field.kind === 'message') return delimited(message(dice, method, field.T(), depth + 1, field.name));
    if (field.kind === 'map' || field.T === ScalarType.DOUBLE) return undefined;
    if (field.T === ScalarType.STRING) {
      const name = field.name === 'value' ? holder : field.name;
      return delimited(Buffer.from(name === 'paths' ? maskPath(dice, method.O) : textFor(dice, arena, name)));
    }
    if (field.T !== ScalarType.BYTES) return writer.tag(field.no, WireType.Varint).uint64(dice.integer());
    if (/token|after|before|cursor/.test(field.name))
      return dice.oneIn(2) && delimited(tokens.pick(dice, method.name));
    return delimited(
      holder === 'bcs' ? transactionBytes(dice, arena) : dice.bytes(dice.pick([0, 1, 8, 32, 97])),
    );
  };
  for (const field of type.fields) {
    const isWanted = depth === 0 ? !dice.oneIn(6) : depth < 7 && dice.below(type.fields.length) < 2;
    if (isWanted) for (let count = field.repeat ? 1 + dice.below(2) : 1; count > 0; count--) write(field);
  }
  return writer.finish();
}

function framed(bytes: Uint8Array) {
  const prefix = Buffer.alloc(5);
  prefix.writeUInt32BE(bytes.length, 1);
  return Buffer.concat([prefix, bytes]);
}

/** A subscription has no end to wait for. */
const isEndless = (method: Method) => method.name.startsWith('Subscribe');

const firstMessage = (method: Method, reply: Buffer): any =>
  reply[0] === 0 ? method.O.fromBinary(reply.subarray(5, 5 + reply.readUInt32BE(1))) : {};

async function callWeb(
  method: Method,
  body: Uint8Array,
  protocol: Protocol,
  report: (fault: string) => void,
) {
  const isText = protocol === 'grpc-web-text';
  const response = await fetch(arena.node.url + method.path, {
    method: 'POST',
    headers: { 'content-type': `application/${protocol}` },
    body: isText ? Buffer.from(body).toString('base64') : body,
  });
  if (response.status !== 200) report(`HTTP status ${response.status}`);
  if (isEndless(method)) await response.body.cancel();
  if (response.headers.has('grpc-status')) return undefined;
  if (response.bodyUsed) return {};
  const reply = Buffer.from(await response.arrayBuffer());
  if (isText) return {};
  if (!reply.includes('grpc-status:')) report('The reply has no status');
  return firstMessage(method, reply);
}

/** All calls share one connection, so a call that spoils it fails those that follow. */
async function callNative(method: Method, body: Uint8Array, report: (fault: string) => void) {
  const stream = session.request({
    ':method': 'POST',
    ':path': method.path,
    'content-type': 'application/grpc',
  });
  const chunks: Buffer[] = [];
  let status: string | undefined;
  stream.on('data', (chunk) => chunks.push(chunk));
  stream.on('trailers', (trailers) => {
    status = trailers['grpc-status'];
  });
  stream.on('error', (error) => report(`The stream failed: ${error.message}`));
  stream.on('response', (headers) => {
    if (headers[':status'] !== 200) report(`HTTP status ${headers[':status']}`);
    if (isEndless(method)) stream.close(constants.NGHTTP2_CANCEL);
  });
  await new Promise((resolve) => stream.end(body).once('close', resolve));
  if (isEndless(method)) return undefined;
  if (status === undefined) report('The reply has no status');
  return status === '0' ? firstMessage(method, Buffer.concat(chunks)) : undefined;
}

/** Gives the first message of the reply, or `undefined` for a refusal. */
function send(method: Method, body: Uint8Array, protocol: Protocol = 'grpc-web') {
  const input = [method.name, protocol, Buffer.from(body).toString('base64')];
  const report = (fault: string) => arena.report(fault, input);
  const call = () =>
    protocol === 'grpc' ? callNative(method, body, report) : callWeb(method, body, protocol, report);
  return arena.observe(input, call, (reply) => reply && method.name === 'ExecuteTransaction');
}

arena.fuzz('messages and page tokens', { rounds: 400, leastAccepted: 0.15 }, async (dice) => {
  const method = dice.pick(METHODS);
  const request = message(dice, method, method.I);
  const reply = await send(method, framed(request), dice.pick(['grpc', 'grpc-web']));
  const token = reply?.nextPageToken ?? reply?.watermark?.cursor;
  if (token) tokens.add(method.name, token);
  if (reply?.nextPageToken) {
    // A token is tied to its request.
    const next = { ...method.I.fromBinary(request), pageToken: tokens.pick(dice, method.name) };
    await send(method, framed(method.I.toBinary(next)));
  }
  return reply;
});

arena.fuzz('damaged frames', { rounds: 150, leastAccepted: 0.02 }, (dice) => {
  const method = dice.pick(METHODS);
  const request = message(dice, method, method.I);
  return send(
    method,
    dice.oneIn(3) ? dice.damageBytes(framed(request)) : framed(dice.damageBytes(request)),
    dice.pick(['grpc', 'grpc-web', 'grpc-web-text']),
  );
});

arena.fuzz('transactions given as messages', { rounds: 50, leastAccepted: 0.2 }, async (dice) => {
  const method = METHODS.find(({ name }) => name === 'SimulateTransaction');
  const simulate = (transaction: unknown) => {
    const request = method.I.create({
      readMask: { paths: ['*'] },
      checks: dice.below(2),
      doGasSelection: dice.oneIn(2),
    });
    return send(method, framed(method.I.toBinary({ ...request, transaction })));
  };
  const type = (method.I.fields.find(({ name }) => name === 'transaction') as any).T();
  const first = await simulate({ bcs: { value: transactionBytes(dice, arena) } });
  if (!first) return false;
  const { bcs: _, digest: __, ...json } = type.toJson(first.transaction.transaction);
  mutator.learn(json);
  let changed: unknown;
  try {
    changed = type.fromBinary(type.toBinary(type.fromJson(mutator.mutate(dice, json))));
  } catch {
    // The mutation left something that is no message.
    return false;
  }
  return simulate(changed);
});
