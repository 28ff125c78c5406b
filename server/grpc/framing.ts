import { BinaryWriter, WireType } from '@protobuf-ts/runtime';
import { parseBase64, toBase64 } from '../../src/types/bytes.js';
import type { WireRequest } from '../http/wire.js';
import type { Proto } from '../proto/messages.js';
import { StatusCode, StatusError, unimplemented } from '../proto/status.js';

/** Native gRPC ends with HTTP/2's trailers; gRPC-Web puts them in the body, which may be base64. */
export type Protocol = 'grpc' | 'grpc-web' | 'grpc-web-text';

export type StatusProto = Extract<Proto.GetObjectResult['result'], { oneofKind: 'error' }>['error'];

const PREFIX_LENGTH = 5;
const TRAILER_FLAG = 0x80;
const MAX_REQUEST_BYTES = 4 * 2 ** 20;
// Only reflection takes a stream, and its bytes are not counted among the bodies that are arriving.
const MAX_WAITING_BYTES = 16 * 1024;
// A message may quote its request, and clients refuse more than 8 KiB of headers.
const MAX_MESSAGE_BYTES = 1024;

export function protocolOf({ headers }: WireRequest): Protocol | undefined {
  const type = /^application\/(grpc(?:-web(?:-text)?)?)(?:\+proto)?\s*(?:;|$)/i.exec(
    String(headers['content-type']),
  );
  return type?.[1]?.toLowerCase() as Protocol | undefined;
}

function malformed(message: string): StatusError {
  return new StatusError(StatusCode.Internal, message);
}

/** A client may encode its body in pieces, each with its own padding. */
function decodeText(body: Buffer): Buffer {
  const pieces = body.toString('latin1').split(/(?<==)(?!=)/);
  return Buffer.concat(
    pieces.map((piece) => {
      const bytes = parseBase64(piece);
      if (!bytes) throw malformed('protocol error: the body is not base64');
      return bytes;
    }),
  );
}

// The codes and words of these errors are those of Sui's gRPC library.

function decodedBody(request: WireRequest, protocol: Protocol): Buffer {
  const encoding = request.headers['grpc-encoding'] ?? 'identity';
  if (encoding !== 'identity')
    throw unimplemented(`Content is compressed with \`${encoding}\` which isn't supported`);
  return protocol === 'grpc-web-text' ? decodeText(request.body) : request.body;
}

/** The message that `body` starts with, unless some of it is still to come. */
function firstMessage(body: Buffer): Buffer | undefined {
  if (body.length < PREFIX_LENGTH) return undefined;
  if (body[0] === 1)
    throw malformed(
      'protocol error: received message with compressed-flag but no grpc-encoding was specified',
    );
  if (body[0] !== 0) {
    throw malformed(
      `protocol error: received message with invalid compression flag: ${body[0]} (valid flags are 0 and 1)`,
    );
  }
  const length = body.readUInt32BE(1);
  if (length > MAX_REQUEST_BYTES) {
    throw new StatusError(
      StatusCode.OutOfRange,
      `Error, decoded message length too large: found ${length} bytes, the limit is: ${MAX_REQUEST_BYTES} bytes`,
    );
  }
  return body.length < PREFIX_LENGTH + length
    ? undefined
    : body.subarray(PREFIX_LENGTH, PREFIX_LENGTH + length);
}

export function requestMessage(request: WireRequest, protocol: Protocol): Uint8Array {
  const body = decodedBody(request, protocol);
  if (body.length === 0) throw malformed('Missing request message.');
  const message = firstMessage(body);
  if (!message) throw malformed('Unexpected EOF decoding stream.');
  if (body.length > PREFIX_LENGTH + message.length)
    throw malformed('protocol error: the method takes one message');
  return message;
}

/** For a method that takes a stream. */
export async function* requestMessages(request: WireRequest, protocol: Protocol): AsyncGenerator<Uint8Array> {
  const whole = decodedBody(request, protocol);
  let rest = Buffer.alloc(0);
  for await (const chunk of request.openBody ?? [whole]) {
    rest = Buffer.concat([rest, chunk]);
    for (let message = firstMessage(rest); message; message = firstMessage(rest)) {
      rest = rest.subarray(PREFIX_LENGTH + message.length);
      yield message;
    }
    if (rest.length > MAX_WAITING_BYTES)
      throw malformed(`A message of this method may have ${MAX_WAITING_BYTES} bytes`);
  }
  if (rest.length > 0) throw malformed('Unexpected EOF decoding stream.');
}

export function frame(protocol: Protocol, payload: Uint8Array, flag = 0): Buffer {
  const bytes = Buffer.allocUnsafe(PREFIX_LENGTH + payload.length);
  bytes[0] = flag;
  bytes.writeUInt32BE(payload.length, 1);
  bytes.set(payload, PREFIX_LENGTH);
  return protocol === 'grpc-web-text' ? Buffer.from(bytes.toString('base64'), 'latin1') : bytes;
}

export function trailerFrame(protocol: Protocol, trailers: Record<string, string>): Buffer {
  const lines = Object.entries(trailers).map(([name, value]) => `${name}:${value}\r\n`);
  return frame(protocol, Buffer.from(lines.join(''), 'latin1'), TRAILER_FLAG);
}

function shortened(message: string): string {
  const bytes = Buffer.from(message);
  return bytes.length > MAX_MESSAGE_BYTES
    ? `${bytes.toString('utf8', 0, MAX_MESSAGE_BYTES)}…`
    : String(bytes);
}

/** For Google's error messages, which the SDK does not export: each value is a field, numbered from 1. */
function fieldsInOrder(writer: BinaryWriter, ...values: readonly (string | Uint8Array)[]): Uint8Array {
  for (const [index, value] of values.entries())
    writer.tag(index + 1, WireType.LengthDelimited).bytes(Buffer.from(value));
  return writer.finish();
}

export function statusProto({ code, message: whole, violation }: StatusError): StatusProto {
  const message = shortened(whole);
  if (!violation) return { code, message, details: [] };
  const fieldViolation = fieldsInOrder(new BinaryWriter(), violation.field, message, violation.reason);
  const value = fieldsInOrder(new BinaryWriter(), fieldViolation);
  return { code, message, details: [{ typeUrl: 'type.googleapis.com/google.rpc.BadRequest', value }] };
}

function encodeStatus({ code, message, details }: StatusProto): Uint8Array {
  const writer = new BinaryWriter().tag(1, WireType.Varint).int32(code);
  writer.tag(2, WireType.LengthDelimited).string(message);
  for (const { typeUrl, value } of details)
    writer.tag(3, WireType.LengthDelimited).bytes(fieldsInOrder(new BinaryWriter(), typeUrl, value));
  return writer.finish();
}

/** Without an error, the trailers of a success. */
export function statusTrailers(error?: StatusError): Record<string, string> {
  if (!error) return { 'grpc-status': String(StatusCode.Ok) };
  const status = statusProto(error);
  return {
    'grpc-status': String(status.code),
    'grpc-message': encodeURI(status.message),
    'grpc-status-details-bin': toBase64(encodeStatus(status)).replace(/=+$/, ''),
  };
}
