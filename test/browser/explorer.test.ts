import type { Transaction } from '@mysten/sui/transactions';
import type { Browser, BrowserContextOptions, Locator, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { buildExplorer } from '../../scripts/build-explorer.js';
import { packagePath } from '../../src/types/package-root.js';
import { TILL, tillCall } from '../sources/till.js';
import { startTestNode, useNode } from '../support/node.js';
import { launchChromium } from './support.js';

const SCRIPT = '<script>document.title="taken"</script><img src=x onerror=alert(1)>';
const PATIENCE_MS = 60_000;

const node = useNode({ frozenClock: true, fixture: packagePath('fixtures/example.json') });
let browser: Browser;
let nftPackage: string;
let counter: string;

beforeAll(async () => {
  await buildExplorer();
  browser = await launchChromium();
  nftPackage = (await node.publish(packagePath('fixtures/nft'))).packageId;
  counter = (await node.latestSharedObject('Counter')).objectId;
});
afterAll(() => browser?.close());

/** Fails its test if the page throws, breaks its policy, or asks for anything but the node's own files. */
async function open(
  link = '',
  { url = node.url, ...options }: BrowserContextOptions & { url?: string } = {},
) {
  const page = await browser.newPage(options);
  page.setDefaultTimeout(PATIENCE_MS);
  const problems: string[] = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('dialog', (dialog) => problems.push(dialog.message()));
  page.on('console', (message) => {
    if (message.type() === 'error' && !message.text().startsWith('WebSocket')) problems.push(message.text());
  });
  page.on('request', (request) => {
    if (!/^\/(explorer\/.*)?$/.test(request.url().replace(url, ''))) problems.push(request.url());
  });
  onTestFinished(async () => {
    await page.close();
    expect(problems).toEqual([]);
  });
  await page.goto(`${url}/#/${link}`);
  await page.getByRole('heading', { level: 1 }).waitFor();
  return page;
}

const eventually = (locator: Locator) =>
  expect.poll(async () => (await locator.innerText()).replace(/\s+/g, ' '), { timeout: PATIENCE_MS });
const panel = (page: Page, name: string) => page.getByRole('region', { name, exact: true });
const press = (scope: Page | Locator, name: string) =>
  scope.getByRole('button', { name, exact: true }).click();
const position = (page: Page) => page.locator('.position');

async function search(page: Page, text: string) {
  await page.getByRole('searchbox').fill(text);
  await page.keyboard.press('Enter');
}

const increment = (tx: Transaction) =>
  tx.moveCall({
    target: `${node.packages.counter}::counter::increment`,
    arguments: [tx.object(counter), tx.object.clock()],
  });

const mint = (name: string, url: string) =>
  node.execute((tx) =>
    tx.moveCall({
      target: `${nftPackage}::nft::mint`,
      arguments: [
        tx.pure.string(name),
        tx.pure.string(name),
        tx.pure.string(url),
        tx.pure.address('0xa11ce'),
      ],
    }),
  );

async function failOnLockedCounter() {
  const cap = await node.latestObject(node.accounts[0].address, 'AdminCap');
  return node.attempt((tx) => {
    tx.moveCall({
      target: `${node.packages.counter}::counter::lock`,
      arguments: [tx.object(counter), tx.object(cap.objectId), tx.pure.u64(60_000), tx.object.clock()],
    });
    increment(tx);
  });
}

describe('views', () => {
  test('a transaction and its event arrive live, over the WebSocket', async () => {
    const page = await open();
    // With its polling off, only a notification can wake the page.
    await page.addInitScript('window.setInterval = () => 0');
    await page.reload();
    await eventually(panel(page, 'Transactions')).not.toContain('counter::increment');
    const { digest, effects } = await node.execute(increment);
    await eventually(panel(page, 'Events')).toContain('counter::Incremented value: 1');
    await panel(page, 'Transactions').getByRole('link', { name: 'counter::increment' }).click();

    await eventually(page.getByRole('main')).toContain(`Transaction Succeeded ${digest}`);
    await eventually(panel(page, 'Commands')).toMatch(/0 counter::increment\(0x\w+…\w+, 0x6\)/);
    await eventually(panel(page, 'Events')).toContain('counter::Incremented value 1');
    await eventually(panel(page, 'Object changes')).toMatch(/counter::Counter .*Shared mutated/);
    const { computationCost, storageCost, storageRebate } = effects!.gasUsed;
    const paid = `${(Number(computationCost) + Number(storageCost) - Number(storageRebate)) / 1e9} SUI`;
    await eventually(panel(page, 'Gas')).toContain(`Total ${paid}`);
    await eventually(panel(page, 'Balance changes')).toContain(`−${paid}`);
  });

  test('a failed transaction shows its cause and its call stack', async () => {
    const page = await open();
    await failOnLockedCounter();
    await page
      .getByRole('listitem')
      .filter({ hasText: 'Failed' })
      .getByRole('link', { name: 'counter::increment' })
      .click();
    await eventually(panel(page, 'Failure')).toContain('ELocked The counter is locked');
    await eventually(page.getByRole('list', { name: 'Call stack' })).toMatch(
      /^0 counter::assert_unlocked .*line 36 .* 1 counter::increment /,
    );
    await eventually(panel(page, 'Commands')).toMatch(/60000, 0x6\) 1 counter::increment\(.*\) Failed$/);
  });

  test('a failure shows its source with the line marked, and its call tree', async () => {
    const { packageId } = await node.publish(TILL);
    const page = await open(`transaction/${(await node.attempt(tillCall(packageId, 'pay', 101))).digest}`);
    const marked = (name: string) => panel(page, name).locator('[aria-current=location]');
    await eventually(panel(page, 'Failure')).toContain('ETooMuch Abort code 3');
    await eventually(marked('Failure').first()).toBe('24 assert!(amount <= 100, ETooMuch);');
    await eventually(marked('Failure').last()).toBe('49 withdraw(amount) // <b>not bold</b>');
    await eventually(panel(page, 'Failure')).toContain('23 public fun withdraw(amount: u64): u64 {');
    await eventually(panel(page, 'Calls')).toMatch(
      /till::pay\("101"\) Failed [\d.]+ gas till::withdraw\("101"\) Failed [\d.]+ gas$/,
    );

    await page.getByRole('link', { name: 'sources/till.move, line 49' }).click();
    await eventually(panel(page, 'Source')).toContain('2 module till::till;');
    await eventually(marked('Source')).toBe('49 withdraw(amount) // <b>not bold</b>');

    const { digest } = await node.execute(tillCall(packageId, 'pay', 1));
    await page.goto(`${node.url}/#/transaction/${digest}`);
    await eventually(panel(page, 'Calls')).toContain('till::withdraw("1") -> "99"');
  });

  test('an NFT named with a script tag stays text, and its URL is neither loaded nor linked', async () => {
    const page = await open();
    for (const url of ['javascript:alert(1)', `${node.url}/picture.png`]) {
      const minted = await mint(SCRIPT, url);
      const views = [
        'events',
        `transaction/${minted.digest}`,
        'address/0xa11ce',
        `search/${encodeURIComponent(SCRIPT)}`,
      ];
      for (const link of [...views, `object/${minted.createdId('::Nft')}`]) {
        await page.goto(`${node.url}/#/${link}`);
        await page.reload();
        await eventually(page.getByRole('main')).toContain(SCRIPT);
        expect(await page.locator('main :is(script, img), a:not([href^="#/"])').count()).toBe(0);
        expect(await page.title()).not.toBe('taken');
      }
      await eventually(panel(page, 'Display')).toContain(`image_url ${url}`);
      await eventually(panel(page, 'Display')).toContain(`name ${SCRIPT}`);
    }
  });

  test('an object shows nested fields, and leads to its dynamic fields', async () => {
    const page = await open('object/0x5');
    await eventually(page.getByRole('main')).toMatch(/^Object sui_system::SuiSystemState .* Owner Shared/);
    const [field] = (await node.client.getDynamicFields({ parentId: '0x5' })).data;
    await panel(page, 'Dynamic fields').getByTitle(field.objectId).click();
    await eventually(panel(page, 'Fields')).toContain('reference_gas_price 1000');
    await eventually(panel(page, 'Summary')).toContain('Owner Object 0x5');
  });

  test('an address shows exact balances, and its objects in pages', async () => {
    await node.fund('0xb16', 9_007_199_254_740_993n);
    const owner = '0xb16';
    await node.execute((tx) => {
      const coins = tx.splitCoins(tx.gas, new Array(16).fill(2));
      tx.transferObjects(
        Array.from({ length: 16 }, (_, index) => coins[index]),
        owner,
      );
    });
    const page = await open(`address/${owner}`);
    await eventually(panel(page, 'Balances')).toContain('9,007,199.254741025 SUI');
    const objects = panel(page, 'Objects');
    expect(await objects.getByRole('listitem').count()).toBe(15);
    await objects.getByRole('link', { name: 'Next page' }).click();
    await page.reload();
    await objects.getByRole('link', { name: 'First page' }).waitFor();
    expect(await objects.getByRole('listitem').count()).toBe(2);
  });

  test('a package shows its functions and types', async () => {
    const page = await open(`package/${node.packages.counter}`);
    await eventually(panel(page, 'Functions')).toContain(
      'public fun lock(&mut Counter, &AdminCap, u64, &Clock)',
    );
    await eventually(panel(page, 'Types')).toContain(
      'struct Counter has key { id: UID, value: u64, locked_until_ms: u64, }',
    );
    await search(page, '0x2');
    await page
      .getByRole('navigation', { name: 'Modules' })
      .getByRole('link', { name: 'coin', exact: true })
      .click();
    await eventually(panel(page, 'Functions')).toContain(
      'public fun split<T0>(&mut Coin<T0>, u64, &mut TxContext): Coin<T0>',
    );
  });

  test('currencies show their supply and whether they are regulated', async () => {
    const page = await open('currencies');
    const currencies = panel(page, 'Currencies');
    await eventually(currencies).toContain('10,000,000,000 SUI');
    await eventually(currencies).toMatch(/Test dollar Regulated \S+ 255 USDC/);
    await node.publish(packagePath('fixtures/managed-coin'));
    await eventually(currencies).toContain('Managed Coin Regulation unknown managed::MANAGED 0 MNG');
    await node.publish(packagePath('fixtures/regulated-coin'));
    await eventually(panel(page, 'Not registered yet')).toContain('regulated_coin::REGULATED_COIN');
    await currencies.getByRole('link', { name: 'USDC' }).click();
    await eventually(panel(page, 'Currency')).toMatch(/Decimals 6 Supply 255 USDC Global pause Off/);
  });

  test('search finds each kind of thing, and says when it cannot', async () => {
    const page = await open();
    const { digest } = await node.execute(increment);
    const genesis = await node.client.getCheckpoint({ id: '0' });
    for (const [text, start] of [
      [` ${digest} `, `Transaction Succeeded ${digest}`],
      [counter, `Object counter::Counter ${counter}`],
      [node.accounts[1].address, `Address ${node.accounts[1].address}`],
      [`${nftPackage}::nft::mint`, `Package ${nftPackage}`],
      ['0x2::coin::Coin<0x2::sui::SUI>', 'Type 0x2::coin::Coin<0x2::sui::SUI>'],
      ['1', 'Checkpoint 1'],
      [genesis.digest, 'Checkpoint 0'],
      [genesis.transactions[0], `Transaction Succeeded ${genesis.transactions[0]}`],
      ['4vJ9JU1bJJE96FWSJKvHsmmFADCg4gpZQff4P3bkLKi', 'No such transaction'],
      ['0x2::coin::Nothing', 'No such type'],
      ['0x2::nothing', 'No such module'],
      ['100%', 'Nothing to look for'],
    ]) {
      await search(page, text);
      await eventually(page.getByRole('main')).toSatisfy((shown: string) => shown.startsWith(start));
    }
  });

  test('a call that fails is shown, and tried again', async () => {
    const page = await open();
    await node.injectFault({ method: 'suix_getAllBalances', count: 1000, error: 'Overloaded' });
    await search(page, '0xbad');
    await eventually(page.getByRole('alert')).toContain('Overloaded');
    await node.clearFaults();
    await eventually(panel(page, 'Balances')).toContain('3 SUI');
  });

  test('no view is wider than a 360 px screen, in the dark either', async () => {
    const { digest } = await failOnLockedCounter();
    const nft = (await mint('W'.repeat(300), 'x')).createdId('::Nft');
    const [field] = (await node.client.getDynamicFields({ parentId: '0x5' })).data;
    const page = await open('', { viewport: { width: 360, height: 700 }, colorScheme: 'dark' });
    const objects = [`object/${nft}`, `object/${field.objectId}`];
    for (const link of [
      '',
      'currencies',
      `transaction/${digest}`,
      'address/0xa11ce',
      'package/0x2',
      'type/0x2::sui::SUI',
      ...objects,
    ]) {
      await page.goto(`${node.url}/#/${link}`);
      await page.reload();
      await page.getByRole('main').getByRole('region').first().waitFor();
      expect(await page.evaluate('document.documentElement.scrollWidth'), link).toBeLessThanOrEqual(360);
    }
    expect(await page.evaluate('getComputedStyle(document.body).backgroundColor')).toMatch(
      /^rgb\(\d\d, \d\d, \d\d\)$/,
    );
  });
});

describe('controls', () => {
  test('the faucet pays an exact amount, and keeps a refused form', async () => {
    const page = await open('address/0xfa');
    await eventually(panel(page, 'Balances')).toContain('It holds no coins');
    await press(page, 'Faucet');
    await page.getByLabel('Amount in SUI').fill('1.0000000001');
    await press(page, 'Send');
    await eventually(page.getByRole('alert')).toContain('at most nine decimals');
    await page.getByLabel('Amount in SUI').fill('12.000000001');
    await press(page, 'Send');
    await eventually(panel(page, 'Balances')).toContain('12.000000001 SUI');
    expect((await node.client.getBalance({ owner: `0x${'fa'.padStart(64, '0')}` })).totalBalance).toBe(
      '12000000001',
    );
  });

  test('the epoch and the Clock advance, and a revert takes them back', async () => {
    const page = await open();
    await press(page, 'Snapshot');
    await eventually(panel(page, 'Controls')).toContain('Took snapshot');
    await press(page, 'Advance epoch');
    await eventually(position(page)).toContain('Epoch 1 ');
    await press(page, 'Advance clock');
    await page.getByLabel('Duration').fill('90');
    await page.getByLabel('Unit').selectOption('minutes');
    await press(page, 'Advance');
    await eventually(position(page)).toContain('01:30:00 2030-01-01');
    await eventually(panel(page, 'Transactions')).toContain('End of epoch');

    await page.reload();
    await press(page, 'Revert');
    await press(page.getByRole('dialog'), 'Revert');
    await eventually(position(page)).toMatch(/^Epoch 0 .* 00:00:00 2030-01-01/);
    await eventually(panel(page, 'Transactions')).not.toContain('End of epoch');
  });

  test("another client's revert shows, even to a chain of the same length", async () => {
    const before = await node.snapshot();
    await node.fund('0x5e', 1);
    const firstBranch = await node.snapshot();
    await node.revert(before);
    const { digest } = await node.fund('0x5e', 2);
    const [address, transaction] = [await open('address/0x5e'), await open(`transaction/${digest}`)];
    await eventually(panel(address, 'Balances')).toContain('0.000000002 SUI');
    await node.revert(firstBranch);
    await eventually(panel(address, 'Balances')).toContain('0.000000001 SUI');
    await eventually(transaction.getByRole('alert')).toContain('No such transaction');
  });

  test('the keyboard reaches everything, and keeps its place through updates', async () => {
    const page = await open();
    const focused = page.locator(':focus');
    await page.keyboard.press('/');
    await page.keyboard.type(counter);
    await page.keyboard.press('Enter');
    await eventually(focused).toContain(counter);
    await page.keyboard.press('Shift+Tab');
    await page.keyboard.press('Enter');
    await eventually(page.getByRole('dialog')).toContain('Revert to a snapshot');
    await page.keyboard.press('Escape');
    await eventually(focused).toBe('Revert');

    await page.getByTitle(`${node.packages.counter}::counter::Counter`).focus();
    const { events } = await node.execute(increment);
    await eventually(panel(page, 'Fields')).toMatch(
      new RegExp(`value ${(events![0].parsedJson as any).value}$`),
    );
    await page.keyboard.press('Enter');
    await eventually(panel(page, 'Declaration')).toContain('struct Counter');
  });
});

test('looking at a running Clock writes nothing', async () => {
  const running = await startTestNode();
  onTestFinished(() => running.close());
  const before = await running.client.getTotalTransactionBlocks();
  const page = await open('search/0x6', { url: running.url });
  await eventually(panel(page, 'Fields')).toMatch(/timestamp_ms \d{13}/);
  expect(await running.client.getTotalTransactionBlocks()).toBe(before);
});

test('the page outlives its node, and shows the next one', async () => {
  const first = await startTestNode();
  onTestFinished(() => first.close());
  await first.advanceEpoch(2);
  const page = await open('', { url: first.url });
  await eventually(position(page)).toContain('Epoch 2 ');
  await first.close();
  await eventually(page.getByRole('status', { name: 'Connection' })).toBe('Reconnecting');
  expect(await page.getByRole('button', { name: 'Faucet' }).isDisabled()).toBe(true);

  const second = await startTestNode({ port: Number(new URL(first.url).port) });
  onTestFinished(() => second.close());
  await eventually(position(page)).toContain('Epoch 0 ');
  await eventually(panel(page, 'Transactions')).not.toContain('End of epoch');
});
