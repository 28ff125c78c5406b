import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { type CompileOptions, type NamedModule, Project, Pubfile } from '../../../src/toolchain/index.js';
import { messageOf } from '../../../src/toolchain/support/errors.js';
import { writeFileAtomically } from '../../../src/toolchain/support/files.js';
import { flag } from '../command-line/arguments.js';
import { command } from '../command-line/command.js';
import { SuiError } from '../errors.js';
import { note, print } from '../output.js';
import { compileOptionsOf } from './build-options.js';
import { chainOf, findEnvironment } from './environment.js';
import { type MoveOptions, packageRoot, walletIfAny } from './options.js';

async function openProject(options: MoveOptions): Promise<Project> {
  const { buildEnv, pubfilePath } = options;
  const dir = packageRoot(options.path);
  const wallet = await walletIfAny(options);
  if (pubfilePath === undefined) return Project.open(dir, await findEnvironment(dir, buildEnv, wallet));
  const chainId = wallet && (await chainOf(wallet.activeEnv()));
  if (chainId === undefined)
    throw new SuiError(
      '--pubfile-path needs an active environment whose node answers, to check the chain of the file',
    );
  return Project.open(dir, { pubfile: Pubfile.open(pubfilePath, chainId, buildEnv) });
}

const folderName = (packageName: string): string => packageName.replace(/[^\w-]/g, '_');

/** Test files build one package side by side, so each file is replaced in one step, and only stale ones go. */
function storeModules(folder: string, modules: readonly NamedModule[]): void {
  try {
    mkdirSync(folder, { recursive: true });
    for (const { name, bytes } of modules) writeFileAtomically(join(folder, `${name}.mv`), bytes);
    const stale = readdirSync(folder).filter(
      (file) => file.endsWith('.mv') && !modules.some(({ name }) => `${name}.mv` === file),
    );
    for (const file of stale) rmSync(join(folder, file), { force: true });
  } catch (cause) {
    throw new SuiError(
      `Cannot write ${folder}: ${messageOf(cause)}. Choose another place with --install-dir.`,
      { cause },
    );
  }
}

export const build = command({
  about: 'Compile a package into build/PACKAGE/bytecode_modules',
  arguments: {
    dumpBytecodeAsBase64: flag({
      aliases: ['dump'],
      help: 'Print {modules, dependencies, digest}, ready to publish',
    }),
    withUnpublishedDependencies: flag({ help: 'Include the modules of dependencies that are not published' }),
    noTreeShaking: flag({
      requires: ['dumpBytecodeAsBase64'],
      help: 'Keep unused packages in the list of dependencies',
    }),
    ignoreChain: flag({ help: 'Accepted: a build needs no node' }),
  },
  async run({ dumpBytecodeAsBase64, withUnpublishedDependencies, noTreeShaking }, options: MoveOptions) {
    const project = await openProject(options);
    const { root } = project;
    const folder = join(
      resolve(root.dir, options.installDir ?? '.'),
      'build',
      folderName(root.name),
      'bytecode_modules',
    );
    const compiling: CompileOptions = { ...compileOptionsOf(options), withUnpublishedDependencies };
    for (const line of project.progressLines) note(line);
    if (dumpBytecodeAsBase64) {
      const { modules, dependencies, digest } = await project.build({
        ...compiling,
        treeShaking: !noTreeShaking,
      });
      storeModules(folder, await project.modules({ ...compiling, onWarning: undefined }));
      print(JSON.stringify({ modules, dependencies, digest }));
      return;
    }
    storeModules(folder, await project.modules(compiling));
    for (const dependency of project.dependencies) {
      const modules = await project.modules({ withUnpublishedDependencies }, dependency);
      storeModules(join(folder, 'dependencies', folderName(dependency.name)), modules);
    }
  },
});
