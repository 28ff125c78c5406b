import { isDeepStrictEqual, parseArgs } from 'node:util';
import { registrationDue } from '../../src/queries/advice.js';
import { publishPackage } from '../../src/toolchain/index.js';
import { COIN_REGISTRY_ID } from '../../src/types/address.js';
import { unwrapped } from '../../src/types/user-path.js';
import { variable } from '../input/variables.js';
import {
  BUILD_ENV_HELP,
  BUILD_ENV_OPTION,
  HELP_OPTION,
  PUBLISHED_AT_HELP,
  PUBLISHED_AT_OPTION,
  packageFolder,
  parsePublishedAt,
  printWarning,
  reportingErrors,
  UsageError,
  WITH_UNPUBLISHED_HELP,
  WITH_UNPUBLISHED_OPTION,
} from './package-command.js';
import type { PublishReceipt } from './remote-publisher.js';

const DEFAULT_URL = 'http://127.0.0.1:9000';

const HELP = `Usage: sui-mock-node publish [DIR] [options]

Publishes the Move package in DIR (default: the current folder) to a running node, after its local and git
dependencies, and prints what was created.

  --url URL               the node (default: SUI_MOCK_NODE_URL, or ${DEFAULT_URL})
  --private-key KEY       the publisher, as suiprivkey1… (default: SUI_MOCK_NODE_PRIVATE_KEY, or the first
                          account of a node with the default seed). The faucet funds one that has no SUI.
${BUILD_ENV_HELP}
${PUBLISHED_AT_HELP}
${WITH_UNPUBLISHED_HELP}
  --json                  print one line of JSON
  -h, --help              show this text`;

const OPTIONS = {
  ...HELP_OPTION,
  ...BUILD_ENV_OPTION,
  ...PUBLISHED_AT_OPTION,
  ...WITH_UNPUBLISHED_OPTION,
  url: { type: 'string' },
  'private-key': { type: 'string' },
  json: { type: 'boolean' },
} as const;

export function run(args: string[]): Promise<number> {
  return reportingErrors('publish', async () => {
    const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
    if (values.help) {
      console.log(HELP);
      return 0;
    }
    const dir = packageFolder(positionals);
    const publishedAt = parsePublishedAt(values['published-at']);
    const url = checkedUrl(unwrapped(values.url ?? variable('SUI_MOCK_NODE_URL') ?? DEFAULT_URL));
    const key = values['private-key'] ?? variable('SUI_MOCK_NODE_PRIVATE_KEY');
    // The SDK is slow to load, and --help does not need it.
    const { RemotePublisher } = await import('./remote-publisher.js');
    const publisher = new RemotePublisher(url, key && unwrapped(key));

    // Each package is reported as it lands, so that a later failure loses no ID.
    const report = values.json ? console.error : console.log;
    const receipts: PublishReceipt[] = [];
    await publishPackage(
      dir,
      async (built, { name }) => {
        const receipt = await publisher.publish(name, built);
        receipts.push(receipt);
        report(describe(receipt));
        for (const coinType of pendingCoinTypes(receipt)) console.error(`hint: ${registrationDue(coinType)}`);
        return receipt.packageId;
      },
      {
        environment: values['build-env'],
        publishedAt,
        withUnpublishedDependencies: values['with-unpublished-dependencies'],
        onWarning: printWarning,
      },
      await publisher.forkedNetwork(),
    );
    if (values.json) console.log(JSON.stringify({ ...receipts.at(-1), dependencies: receipts.slice(0, -1) }));
    return 0;
  });
}

function checkedUrl(text: string): string {
  const url = /^[^/]+:\d+\/?$/.test(text) ? `http://${text}` : text.replace(/^ws(?=s?:)/i, 'http');
  if (/^https?:\/\//i.test(url) && URL.canParse(url)) return url;
  throw new UsageError(`The node's URL must look like ${DEFAULT_URL}, not "${text}"`);
}

function pendingCoinTypes({ created }: PublishReceipt): string[] {
  return created
    .filter(({ owner }) => isDeepStrictEqual(owner, { AddressOwner: COIN_REGISTRY_ID }))
    .flatMap(({ type }) => /^0x0*2::coin_registry::Currency<(.+)>$/.exec(type)?.[1] ?? []);
}

function describe({ name, packageId, modules, sender, digest, created }: PublishReceipt): string {
  return [
    `Published ${name}`,
    `  Package      ${packageId}`,
    `  Modules      ${modules.join(', ')}`,
    `  Sender       ${sender}`,
    `  Transaction  ${digest}`,
    ...created.map(({ objectId, type }) => `  Created      ${objectId}  ${type}`),
  ].join('\n');
}
