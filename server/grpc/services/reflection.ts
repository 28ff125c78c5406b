import { ScalarType } from '@protobuf-ts/runtime';
import { StatusCode } from '../../proto/status.js';
import { Descriptors, messageType } from '../descriptors.js';
import type { Service } from '../service.js';

const { STRING, INT32, BYTES } = ScalarType;

interface Request {
  readonly host?: string;
  readonly fileByFilename?: string;
  readonly fileContainingSymbol?: string;
  readonly fileContainingExtension?: object;
  readonly allExtensionNumbersOfType?: string;
  readonly listServices?: string;
}

function serviceType(version: string): Service['type'] {
  const named = (name: string): string => `grpc.reflection.${version}.${name}`;
  const extension = messageType(
    named('ExtensionRequest'),
    [1, 'containing_type', STRING],
    [2, 'extension_number', INT32],
  );
  const request = messageType(
    named('ServerReflectionRequest'),
    [1, 'host', STRING],
    [3, 'file_by_filename', STRING],
    [4, 'file_containing_symbol', STRING],
    [5, 'file_containing_extension', () => extension],
    [6, 'all_extension_numbers_of_type', STRING],
    [7, 'list_services', STRING],
  );
  const files = messageType(named('FileDescriptorResponse'), [1, 'file_descriptor_proto', BYTES, 'many']);
  const numbers = messageType(named('ExtensionNumberResponse'), [1, 'base_type_name', STRING]);
  const service = messageType(named('ServiceResponse'), [1, 'name', STRING]);
  const services = messageType(named('ListServiceResponse'), [1, 'service', () => service, 'many']);
  const error = messageType(named('ErrorResponse'), [1, 'error_code', INT32], [2, 'error_message', STRING]);
  const response = messageType(
    named('ServerReflectionResponse'),
    [1, 'valid_host', STRING],
    [2, 'original_request', () => request],
    [4, 'file_descriptor_response', () => files],
    [5, 'all_extension_numbers_response', () => numbers],
    [6, 'list_services_response', () => services],
    [7, 'error_response', () => error],
  );
  return {
    typeName: named('ServerReflection'),
    methods: [
      { name: 'ServerReflectionInfo', I: request, O: response, clientStreaming: true, serverStreaming: true },
    ],
  };
}

const refusal = (errorCode: number, errorMessage: string): object => ({
  errorResponse: { errorCode, errorMessage },
});

/** Both versions of gRPC's reflection, by which grpcurl and Postman learn the methods and their messages. */
export function reflectionServices(others: readonly Service[]): Service[] {
  const own = ['v1', 'v1alpha'].map(serviceType);
  const types = [...others.map(({ type }) => type), ...own];
  let descriptors: Descriptors | undefined;

  function answer(request: Request): object {
    const { fileByFilename, fileContainingSymbol: symbol, allExtensionNumbersOfType: baseTypeName } = request;
    if (request.listServices !== undefined)
      return { listServicesResponse: { service: types.map(({ typeName }) => ({ name: typeName })) } };
    if (baseTypeName !== undefined) return { allExtensionNumbersResponse: { baseTypeName } };
    if (request.fileContainingExtension) return refusal(StatusCode.NotFound, 'extensions are not supported');
    if (symbol === undefined && fileByFilename === undefined)
      return refusal(StatusCode.InvalidArgument, 'invalid MessageRequest');
    descriptors ??= new Descriptors(types);
    const fileDescriptorProto = descriptors.encode(fileByFilename ?? descriptors.fileOf(symbol ?? '') ?? '');
    if (fileDescriptorProto.length > 0) return { fileDescriptorResponse: { fileDescriptorProto } };
    return refusal(
      StatusCode.NotFound,
      symbol === undefined ? `file '${fileByFilename}' not found` : `symbol '${symbol}' not found`,
    );
  }

  async function* ServerReflectionInfo(requests: AsyncIterable<Request>): AsyncGenerator<() => object> {
    for await (const request of requests)
      yield () => ({ validHost: request.host, originalRequest: request, ...answer(request) });
  }

  return own.map((type) => ({ type, handlers: { ServerReflectionInfo } }));
}
