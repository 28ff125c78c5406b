import { parseArgs } from 'node:util';
import { buildPackage } from '../../src/toolchain/index.js';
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
  WITH_UNPUBLISHED_HELP,
  WITH_UNPUBLISHED_OPTION,
} from './package-command.js';

const HELP = `Usage: sui-mock-node build [DIR] [options]

Compiles the Move package in DIR (default: the current folder) and prints {modules, dependencies, digest},
as \`sui move build --dump-bytecode-as-base64\` does. Warnings go to standard error.

${BUILD_ENV_HELP}
${PUBLISHED_AT_HELP}
${WITH_UNPUBLISHED_HELP}
  -h, --help              show this text`;

export function run(args: string[]): Promise<number> {
  return reportingErrors('build', async () => {
    const options = {
      ...HELP_OPTION,
      ...BUILD_ENV_OPTION,
      ...PUBLISHED_AT_OPTION,
      ...WITH_UNPUBLISHED_OPTION,
    };
    const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
    if (values.help) {
      console.log(HELP);
      return 0;
    }
    const publishedAt = parsePublishedAt(values['published-at']);
    const built = await buildPackage(packageFolder(positionals), {
      environment: values['build-env'],
      publishedAt,
      withUnpublishedDependencies: values['with-unpublished-dependencies'],
      onWarning: printWarning,
    });
    console.log(JSON.stringify(built));
    return 0;
  });
}
