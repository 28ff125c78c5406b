import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { packagePath } from '../../src/types/package-root.js';
import { COUNTER_CHAIN, countedOn, increment } from '../streams/support.js';
import { useNode } from '../support/node.js';
import { startRelay } from '../support/relay.js';
import { launchChromium } from './support.js';

const node = useNode(COUNTER_CHAIN);

test('a page follows events across a lost connection and a reset, with no bundler', async () => {
  const relay = await startRelay(() => node.url);
  const html = `<body><script type="module">
    import { followEvents } from '/client.js';
    const onRevert = ({ withdrawn }) => document.body.append('-' + withdrawn.length + ';');
    for await (const event of followEvents('${relay.wsUrl}', ${JSON.stringify(countedOn(node))}, { onRevert }))
      document.body.append(event.parsedJson.value + ';');
  </script></body>`;
  const site = createServer(({ url }, response) => {
    const isScript = url === '/client.js';
    response.setHeader('content-type', isScript ? 'text/javascript' : 'text/html');
    response.end(isScript ? readFileSync(packagePath('dist/client.js')) : html);
  });
  await once(site.listen(0, '127.0.0.1'), 'listening');
  const browser = await launchChromium();
  onTestFinished(() => browser.close().then(() => void site.close()));
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${(site.address() as AddressInfo).port}/`);

  await increment(node, 2);
  await page.getByText('1;2;').waitFor();
  await relay.cutDuring(() => node.reset().then(() => increment(node)));
  await page.getByText('-2;1;').waitFor();
  expect(await page.innerText('body')).toBe('1;2;-2;1;');
});
