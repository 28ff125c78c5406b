import { SUI_CLOCK_OBJECT_ID } from '@mysten/sui/utils';
import { expect, onTestFinished, test } from 'vitest';
import { useNetwork } from '../fork/support.js';
import { launchChromium } from './support.js';

const network = useNetwork();

test("the explorer shows a fork's own history, and the network's objects and transactions", async () => {
  const { depot, upstream } = network;
  const fork = await network.fork();
  const { digest } = await fork.execute(depot.count([1]));
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const text = () => page.getByRole('main').innerText();
  const shows = (wanted: string) => expect.poll(text, { timeout: 30_000 }).toContain(wanted);

  await page.goto(fork.url);
  await shows('depot::count');
  await shows('What came before the fork is not listed');
  for (const [query, wanted] of [
    [digest, 'Succeeded'],
    [depot.id, 'depot::Depot'],
    [depot.publication, 'UpgradeCap'],
    [depot.packageId, 'gold'],
    [depot.gold, 'Supply'],
    [SUI_CLOCK_OBJECT_ID, 'timestamp_ms'],
    [upstream.accounts[0].address, 'TreasuryCap'],
  ]) {
    await page.goto(`${fork.url}/#/events`);
    await shows('total');
    await page.getByRole('searchbox').fill(query);
    await page.keyboard.press('Enter');
    await shows(wanted);
  }
  await page.goto(`${fork.url}/#/currencies`);
  await shows('Search for one by its type');
});
