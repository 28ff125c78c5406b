import { MessageType, ScalarType } from '@protobuf-ts/runtime';
import { notFound } from '../../proto/status.js';
import type { Service } from '../service.js';

const SERVING = 1;

/** gRPC's standard health check, which probes and load balancers call. */
export function healthService(services: readonly Service[]): Service {
  const request = new MessageType<object>('grpc.health.v1.HealthCheckRequest', [
    { no: 1, name: 'service', kind: 'scalar', T: ScalarType.STRING },
  ]);
  const response = new MessageType<object>('grpc.health.v1.HealthCheckResponse', [
    { no: 1, name: 'status', kind: 'scalar', T: ScalarType.INT32 },
  ]);
  return {
    type: { typeName: 'grpc.health.v1.Health', methods: [{ name: 'Check', I: request, O: response }] },
    handlers: {
      Check({ service }: { service: string }): { status: number } {
        if (service !== '' && !services.some(({ type }) => type.typeName === service))
          throw notFound('service not registered');
        return { status: SERVING };
      },
    },
  };
}
