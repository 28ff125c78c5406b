import { appendFileSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { messageOf } from '../../../src/toolchain/support/errors.js';
import { required } from '../command-line/arguments.js';
import { command } from '../command-line/command.js';
import { text } from '../command-line/values.js';
import { readIfPresent } from '../config/files.js';
import { SuiError } from '../errors.js';
import { type MoveOptions, walletIfAny } from './options.js';

const IDENTIFIER = /^([A-Za-z]\w*|_\w+)$/;
const IGNORED = ['build/*', 'traces/*', '.trace', '.coverage*', 'Pub.*.toml'];

/** The sources start inside comments, as in Sui, so a script may add a module of the package's name. */
function filesOf(name: string): Record<string, string> {
  return {
    'Move.toml': `[package]\nname = "${name}"\nedition = "2024"\n\n[dependencies]\n`,
    [`sources/${name}.move`]: `/*\nmodule ${name}::${name};\n*/\n`,
    [`tests/${name}_tests.move`]: `/*\n#[test_only]\nmodule ${name}::${name}_tests;\n\n#[test]\nfun adds() {\n    assert!(1u64 + 1 == 2);\n}\n*/\n`,
  };
}

function ignoreBuildProducts(path: string): void {
  const present = readIfPresent(path) ?? '';
  const missing = IGNORED.filter((pattern) => !present.split(/\r?\n/).includes(pattern));
  const lineEnd = /[^\n]$/.test(present) ? '\n' : '';
  appendFileSync(path, lineEnd + missing.map((pattern) => `${pattern}\n`).join(''));
}

export const newPackage = command({
  about: 'Make a package in the folder NAME, or in --path',
  arguments: { name: required(text, { positional: true }) },
  async run({ name }, options: MoveOptions) {
    await walletIfAny(options);
    if (!IDENTIFIER.test(name)) {
      throw new SuiError(
        'Invalid package name. Package name must start with a letter or underscore and consist only of letters, numbers, and underscores.',
      );
    }
    const root = options.path ?? name;
    const files = Object.entries(filesOf(name.toLowerCase())).map(([file, content]) => ({
      path: join(root, file),
      content,
    }));
    const taken = files.find(({ path }) => existsSync(path));
    if (taken) throw new SuiError(`${taken.path} already exists, and is left as it is`);
    try {
      for (const { path, content } of files) {
        mkdirSync(dirname(path), { recursive: true });
        writeFileSync(path, content);
      }
      ignoreBuildProducts(join(root, '.gitignore'));
    } catch (cause) {
      throw new SuiError(`Cannot make the package in ${root}: ${messageOf(cause)}`, { cause });
    }
  },
});
