import { MOCK_ISSUER, mockIssuerKey } from '../../src/execution/index.js';
import { jsonReply, type WireHandler, type WireReply, type WireRequest } from '../http/wire.js';
import type { OriginCheck } from '../origins.js';
import { answerProofRequest, saltOf } from './prover.js';
import { CHALLENGE_METHODS, Provider, RESPONSE_MODES, RESPONSE_TYPES } from './provider.js';
import { LoginError, readToken } from './tokens.js';

const ROOT = '/zklogin';

function discovery({ headers }: WireRequest): object {
  const host = headers.host ?? headers[':authority'];
  const base = host
    ? `${headers['x-forwarded-proto'] ?? headers[':scheme'] ?? 'http'}://${host}${ROOT}`
    : MOCK_ISSUER;
  return {
    issuer: MOCK_ISSUER,
    authorization_endpoint: `${base}/authorize`,
    token_endpoint: `${base}/token`,
    jwks_uri: `${base}/jwks`,
    response_types_supported: RESPONSE_TYPES,
    response_modes_supported: RESPONSE_MODES,
    code_challenge_methods_supported: CHALLENGE_METHODS,
    subject_types_supported: ['public'],
    id_token_signing_alg_values_supported: [mockIssuerKey().alg],
    scopes_supported: ['openid', 'email', 'profile'],
  };
}

/** A JSON object, or the form that OAuth clients post. */
function fieldsOf({ body }: WireRequest): Record<string, unknown> {
  const text = body.toString('utf8').trim();
  if (!text.startsWith('{')) return Object.fromEntries(new URLSearchParams(text));
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new LoginError(`The body is not JSON: ${(cause as Error).message}`, { cause });
  }
}

async function answer(
  result: () => Promise<object>,
  refusal: (error: LoginError) => object,
): Promise<WireReply> {
  try {
    return jsonReply(200, await result());
  } catch (error) {
    if (error instanceof LoginError) return jsonReply(400, refusal(error));
    throw error;
  }
}

const asProver = ({ name, message }: LoginError): object => ({ name, message });

/** The mock provider, salt service and prover. They touch no chain. */
export function createZkLoginHandler(checkOrigin: OriginCheck): WireHandler {
  const provider = new Provider(checkOrigin);
  const { iss: _, ...key } = mockIssuerKey();
  const handlers: Record<string, WireHandler> = {
    '/.well-known/openid-configuration': (request) => jsonReply(200, discovery(request)),
    '/jwks': () => jsonReply(200, { keys: [{ ...key, use: 'sig' }] }),
    '/authorize': ({ query }) => provider.authorize(query),
    '/token': (request) =>
      answer(
        () => provider.token(fieldsOf(request)),
        ({ message }) => ({ error: 'invalid_grant', error_description: message }),
      ),
    '/get_salt': (request) =>
      answer(
        async () => ({ salt: String(saltOf(await readToken(fieldsOf(request).token, 'token'))) }),
        asProver,
      ),
    '/v1': (request) => answer(() => answerProofRequest(fieldsOf(request)), asProver),
    '/ping': () => ({ status: 200, headers: { 'content-type': 'text/plain' }, body: 'pong' }),
  };
  // The routes let through only these paths.
  return (request) => (handlers[request.path.slice(ROOT.length)] as WireHandler)(request);
}
