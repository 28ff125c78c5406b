import type { WireReply } from '../http/wire.js';
import { MAX_CLAIM_LENGTHS } from './tokens.js';

const STYLE = `:root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif }
body { max-width: 24rem; margin: 15vh auto; padding: 0 1rem; overflow-wrap: anywhere }
h1 { font-size: 1.4rem }
label, input, button { display: block; box-sizing: border-box; width: 100%; font: inherit }
input, button { margin: .25rem 0 1rem; padding: .5rem }
[role=alert] { color: light-dark(#b3261e, #f2b8b5) }`;

function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function page(status: number, content: string): WireReply {
  return {
    status,
    headers: {
      'content-type': 'text/html; charset=utf-8',
      'content-security-policy': "default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'",
      'cache-control': 'no-store',
    },
    body: `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>Sign in · sui-mock-node</title><style>${STYLE}</style><h1>Sign in with sui-mock-node</h1>${content}</html>`,
  };
}

const alert = (message: string): string => `<p role="alert">${escaped(message)}</p>`;

export function refusalPage(message: string): WireReply {
  return page(400, alert(message));
}

/** Sends the request back with a name added. */
export function loginPage(request: URLSearchParams, problem?: string): WireReply {
  const kept = [...request]
    .filter(([name]) => name !== 'name')
    .map(([name, value]) => `<input type="hidden" name="${escaped(name)}" value="${escaped(value)}">`);
  const suggestion = request.get('name') ?? request.get('login_hint') ?? '';
  return page(
    problem ? 400 : 200,
    `<p>To continue to <b>${escaped(request.get('client_id') ?? '')}</b>, give any name. The same name always gets the same address.</p>
${problem ? alert(problem) : ''}<form method="get">${kept.join('')}
<label>Name <input name="name" value="${escaped(suggestion)}" maxlength="${MAX_CLAIM_LENGTHS.sub}" required autofocus></label>
<button>Sign in</button></form>`,
  );
}
