import request from 'supertest';
import { expect, test } from 'vitest';
import { useNode } from '../support/node.js';

const node = useNode();

test('the page is served under a strict policy, with every file that it names', async () => {
  const page = await request(node.url)
    .get('/')
    .expect(200)
    .expect('content-type', /^text\/html/);
  expect(page.headers['content-security-policy']).toContain("default-src 'none'");
  expect(page.headers['content-security-policy']).not.toMatch(/unsafe|\*|https?:|data:/);

  const types = [];
  for (const [, path] of page.text.matchAll(/(?:href|src)="(.*?)"/g))
    types.push((await request(node.url).get(`/${path}`).expect(200)).type);
  expect(types).toEqual(['image/svg+xml', 'text/css', 'text/javascript']);
});

test('only its own files are served', () => request(node.url).get('/explorer/other.js').expect(404));

test("the library's fetch serves it too", async () => {
  expect(await (await node.fetch('http://node/?from=test')).text()).toContain('<title>sui-mock-node</title>');
});
