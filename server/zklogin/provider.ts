// The OpenID Connect side of a login: the implicit flow, and the code flow with or without PKCE.
import { createHash } from 'node:crypto';
import { nanoid } from 'nanoid';
import type { WireReply } from '../http/wire.js';
import type { OriginCheck } from '../origins.js';
import { loginPage, refusalPage } from './login-page.js';
import {
  DEFAULT_AUDIENCE,
  issueToken,
  type Login,
  LoginError,
  requireClaim,
  TOKEN_LIFETIME_SECONDS,
} from './tokens.js';

export const RESPONSE_TYPES = ['id_token', 'id_token token', 'code', 'code id_token'];
export const RESPONSE_MODES = ['fragment', 'query'];
export const CHALLENGE_METHODS = ['plain', 'S256'];

const MAX_OPEN_CODES = 1000;
const MAX_QUERY_LENGTH = 8192;

interface Grant {
  readonly login: Login;
  readonly request: URLSearchParams;
}

function oneOf(name: string, given: string, supported: readonly string[]): string {
  if (supported.includes(given)) return given;
  throw new LoginError(
    `${name} ${JSON.stringify(given)} is not supported; use one of: ${supported.join(', ')}`,
  );
}

function meetsChallenge(request: URLSearchParams, verifier: unknown): boolean {
  const challenge = request.get('code_challenge');
  if (challenge === null) return true;
  if (typeof verifier !== 'string') return false;
  const isHashed = request.get('code_challenge_method') === 'S256';
  return challenge === (isHashed ? createHash('sha256').update(verifier).digest('base64url') : verifier);
}

/** No resource takes it, but OAuth clients insist on one. */
function accessToken(): Record<string, string> {
  return { access_token: nanoid(), token_type: 'Bearer' };
}

export class Provider {
  readonly #grants = new Map<string, Grant>();

  constructor(readonly checkOrigin: OriginCheck) {}

  /** Shows the page or, once it has a name, sends the browser back to the app. */
  async authorize(query: string): Promise<WireReply> {
    const request = new URLSearchParams(query);
    let finish: ((sub: string) => Promise<WireReply>) | undefined;
    try {
      if (query.length > MAX_QUERY_LENGTH)
        throw new LoginError(`The URL is longer than ${MAX_QUERY_LENGTH} bytes`);
      finish = this.#accept(request);
      const name = request.get('name');
      return name === null ? loginPage(request) : await finish(requireClaim('sub', name.trim(), 'The name'));
    } catch (error) {
      if (!(error instanceof LoginError)) throw error;
      return finish ? loginPage(request, error.message) : refusalPage(error.message);
    }
  }

  /** Exchanges a code. A script may leave the code out and name the user. */
  async token(request: Record<string, unknown>): Promise<object> {
    const login =
      request.code === undefined
        ? {
            sub: requireClaim('sub', request.sub),
            aud: requireClaim('aud', request.aud ?? request.client_id ?? DEFAULT_AUDIENCE),
            nonce: requireClaim('nonce', request.nonce),
          }
        : this.#redeem(request);
    return { id_token: await issueToken(login), ...accessToken(), expires_in: TOKEN_LIFETIME_SECONDS };
  }

  #accept(request: URLSearchParams): (sub: string) => Promise<WireReply> {
    const target = this.#redirectTarget(request.get('redirect_uri') ?? '');
    const aud = requireClaim('aud', request.get('client_id'), 'client_id');
    const nonce = requireClaim('nonce', request.get('nonce'));
    const wanted = (request.get('response_type') ?? '').split(' ').sort();
    const type = oneOf('response_type', wanted.join(' '), RESPONSE_TYPES);
    const usualMode = type === 'code' ? 'query' : 'fragment';
    const mode = oneOf('response_mode', request.get('response_mode') ?? usualMode, RESPONSE_MODES);
    oneOf('code_challenge_method', request.get('code_challenge_method') ?? 'plain', CHALLENGE_METHODS);

    return async (sub) => {
      const login = { sub, aud, nonce };
      const state = request.get('state');
      const reply = new URLSearchParams({
        ...(wanted.includes('id_token') && { id_token: await issueToken(login) }),
        ...(wanted.includes('token') && accessToken()),
        ...(wanted.includes('code') && { code: this.#open({ login, request }) }),
        ...(state !== null && { state }),
      });
      if (mode === 'fragment') target.hash = String(reply);
      else for (const [name, value] of reply) target.searchParams.set(name, value);
      return { status: 302, headers: { location: target.href, 'cache-control': 'no-store' } };
    };
  }

  #redirectTarget(given: string): URL {
    if (!URL.canParse(given)) throw new LoginError('redirect_uri must be an absolute URL');
    const target = new URL(given);
    // Unlike `origin`, this also names a browser extension or an app's own scheme.
    const origin = `${target.protocol}//${target.host}`;
    if (target.host === '' || target.protocol === 'javascript:')
      throw new LoginError('redirect_uri must be the address of a page or an app');
    const refusal = this.checkOrigin(origin);
    if (refusal) throw new LoginError(`The login does not redirect there. ${refusal}`);
    return target;
  }

  #open(grant: Grant): string {
    const [oldest] = this.#grants.keys();
    if (oldest && this.#grants.size >= MAX_OPEN_CODES) this.#grants.delete(oldest);
    const code = nanoid();
    this.#grants.set(code, grant);
    return code;
  }

  #redeem({ code, client_id, redirect_uri, code_verifier }: Record<string, unknown>): Login {
    const grant = this.#grants.get(String(code));
    this.#grants.delete(String(code));
    if (!grant) throw new LoginError('The code is unknown, or was used already');
    // A client may name itself in a header instead.
    if ((client_id ?? grant.login.aud) !== grant.login.aud)
      throw new LoginError("client_id is not the login's");
    if (redirect_uri !== grant.request.get('redirect_uri'))
      throw new LoginError("redirect_uri is not the login's");
    if (!meetsChallenge(grant.request, code_verifier))
      throw new LoginError('code_verifier does not meet the challenge');
    return grant.login;
  }
}
