import type { RequestListener } from 'node:http';
import express, { type Request, type Response } from 'express';
import type { Responder } from './respond.js';
import { fallbackHandler } from './router.js';
import type { Route } from './wire.js';

export function createApp(routes: readonly Route[], respond: Responder): RequestListener {
  const app = express().disable('x-powered-by').enable('case sensitive routing');
  for (const { method, path, handle } of routes) {
    app[method === 'GET' ? 'get' : 'post'](path, (request, response) => respond(handle, request, response));
  }
  const fallback = fallbackHandler(routes);
  app.use((request, response) => respond(fallback, request, response));
  // Express gets here only for a path that it cannot decode, and would answer with a stack trace.
  app.use((_error: unknown, request: Request, response: Response, _next: unknown) =>
    respond(fallback, request, response),
  );
  return app;
}
