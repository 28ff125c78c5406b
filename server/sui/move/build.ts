import { join } from 'node:path';
import {
  type CompileOptions,
  Project,
  type ProjectOptions,
  Pubfile,
  testPackage,
} from '../../../src/toolchain/index.js';
import { flag } from '../command-line/arguments.js';
import { command } from '../command-line/command.js';
import type { Wallet } from '../config/wallet.js';
import { SuiError } from '../errors.js';
import { note, print } from '../output.js';
import { folderName, modulesFolder, storeModules } from './build-folder.js';
import { compileOptionsOf, testWarningsOf } from './build-options.js';
import { chainOf, findEnvironment } from './environment.js';
import { type MoveOptions, packageRoot, walletIfAny } from './options.js';

async function projectOptions(
  dir: string,
  options: MoveOptions,
  wallet: Wallet | undefined,
): Promise<ProjectOptions> {
  const { buildEnv, pubfilePath } = options;
  if (pubfilePath === undefined) return findEnvironment(dir, buildEnv, wallet);
  const chainId = wallet && (await chainOf(wallet.activeEnv()));
  if (chainId === undefined)
    throw new SuiError(
      '--pubfile-path needs an active environment whose node answers, to check the chain of the file',
    );
  return { pubfile: Pubfile.open(pubfilePath, chainId, buildEnv) };
}

/** To shake the tree, Sui asks the active network what each dependency links to. We do if its node is ours and answers. */
async function linkageFromNode(options: MoveOptions): Promise<ProjectOptions['linkageOf']> {
  const { Session } = await import('../client/session.js');
  const { linkageReader } = await import('../client/publishing.js');
  try {
    return linkageReader(await Session.open({ ...options, json: false }));
  } catch (error) {
    if (error instanceof SuiError) return undefined;
    throw error;
  }
}

async function openProject(options: MoveOptions, shakesTree: boolean): Promise<Project> {
  const dir = packageRoot(options.path);
  const wallet = await walletIfAny(options);
  const settings = await projectOptions(dir, options, wallet);
  const project = await Project.open(dir, settings);
  const hasPublished = project.dependencies.length > project.unpublishedDependencies.length;
  const linkageOf = wallet && shakesTree && hasPublished && (await linkageFromNode(options));
  return linkageOf ? Project.open(dir, { ...settings, linkageOf }) : project;
}

const NO_TEST = /(?!)/;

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
    test: flag({ conflicts: ['dumpBytecodeAsBase64'], help: 'Also check that the tests compile' }),
    ignoreChain: flag({ help: 'Accepted: a build needs no node' }),
  },
  async run(
    { dumpBytecodeAsBase64, withUnpublishedDependencies, noTreeShaking, test },
    options: MoveOptions,
  ) {
    const project = await openProject(options, dumpBytecodeAsBase64 && !noTreeShaking);
    const { root } = project;
    const folder = modulesFolder(project, options.installDir);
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
    if (test) {
      const { environment } = root.manifest;
      await testPackage(root.dir, {
        environment,
        filter: NO_TEST,
        onWarning: testWarningsOf(root.name, options),
      });
    }
    storeModules(folder, await project.modules(test ? { ...compiling, onWarning: undefined } : compiling));
    for (const dependency of project.dependencies) {
      const modules = await project.modules({ withUnpublishedDependencies }, dependency);
      storeModules(join(folder, 'dependencies', folderName(dependency.name)), modules);
    }
  },
});
