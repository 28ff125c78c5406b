import { existsSync } from 'node:fs';
import { originalIdOf } from '../../../src/queries/packages.js';
import {
  type BuiltPackage,
  type CompileOptions,
  environmentFor,
  type NewRecord,
  Project,
  type ProjectOptions,
  Pubfile,
  predatesEnvironments,
  recordInOldLock,
  recordInPublishedToml,
  requireEnvironment,
} from '../../../src/toolchain/index.js';
import { type ObjectId, ZERO_ADDRESS } from '../../../src/types/address.js';
import { frameworkTypeArguments } from '../../../src/types/framework-types.js';
import type { PackageObject } from '../../../src/types/object.js';
import { policyOf } from '../../resolver/upgrade.js';
import { whileLocked } from '../config/files.js';
import { SuiError } from '../errors.js';
import { modulesFolder, storeModules } from '../move/build-folder.js';
import { note } from '../output.js';
import { CallRefused } from './connection.js';
import type { Session } from './session.js';

/** A package that is to be published or upgraded, and the file that will remember it. */
export interface Subject {
  readonly project: Project;
  readonly isPublished: boolean;
  record(record: NewRecord): void;
}

export function publishFailure(reason: string): SuiError {
  return new SuiError(`Failed to publish the Move module(s), reason: ${reason}`);
}

export async function fetchPackage(session: Session, id: ObjectId, name: string): Promise<PackageObject> {
  const object = await session.object(id).catch((error: unknown) => {
    if (!(error instanceof CallRefused)) throw error;
    throw new SuiError(`Failed to fetch package ${name}\n\nCaused by:\n    ${error.reason}`);
  });
  if (object.kind === 'package') return object;
  throw new SuiError(`Failed to fetch package ${name}, found object instead of package`);
}

export function linkageReader(session: Session): ProjectOptions['linkageOf'] {
  return async (id, name) => [...(await fetchPackage(session, id, name)).linkage.keys()];
}

function openProject(session: Session, dir: string, options: ProjectOptions): Promise<Project> {
  return Project.open(dir, { ...options, linkageOf: linkageReader(session) });
}

export function openPubfile(
  { wallet, node }: Session,
  path: string | undefined,
  environment: string | undefined,
): Pubfile {
  const file = path ?? `Pub.${wallet.activeEnv().alias}.toml`;
  return whileLocked(file, () => Pubfile.open(file, node.chainId, environment));
}

/** For `test-publish` and `test-upgrade`. */
export async function openEphemeral(session: Session, dir: string, pubfile: Pubfile): Promise<Subject> {
  const project = await openProject(session, dir, { pubfile });
  return {
    project,
    isPublished: project.publication !== undefined,
    record: (record) => whileLocked(pubfile.path, () => pubfile.record(project.root.dir, record)),
  };
}

/** For `publish` and `upgrade`, which build for the active environment and write into the package. */
export async function openLasting(session: Session, dir: string, buildEnv?: string): Promise<Subject> {
  const { alias } = session.wallet.activeEnv();
  const { chainId } = session.node;
  if (!existsSync(dir)) throw publishFailure(`there is no folder ${dir}`);
  if (buildEnv !== undefined) requireEnvironment(dir, buildEnv);
  const environment = buildEnv ?? environmentFor(dir, alias, chainId);
  if (environment === undefined && !predatesEnvironments(dir)) {
    throw new SuiError(
      `Your active environment \`${alias}\` is not present in \`Move.toml\`, so you cannot publish to \`${alias}\`.\n\n` +
        'Either use `sui client test-publish`, which keeps addresses in a throwaway file, or add this to `Move.toml`:\n\n' +
        `    [environments]\n    ${alias} = "${chainId}"`,
    );
  }
  if (environment === undefined) {
    note(
      `Note: Move.toml has no environment \`${alias}\`. Going on as Sui's CLI did before 1.63; later ones need \`test-publish\`.`,
    );
  } else if (environment !== alias && buildEnv === undefined) {
    note(
      `Note: \`Move.toml\` does not define an \`${alias}\` environment; building for \`${environment}\` instead`,
    );
  }
  const project = await openProject(session, dir, environment === undefined ? { chainId } : { environment });
  const { publication, root } = project;
  const { forkedAtCheckpoint } = await session.node.jsonRpc<{ forkedAtCheckpoint?: string }>('mock_status');
  return {
    project,
    // The older CLI published anew over an entry of its Move.lock.
    isPublished: publication !== undefined && (environment !== undefined || publication.file !== 'Move.lock'),
    record(record) {
      // A fork has a real network's identifier, and the package's files must stay true of that network.
      if (forkedAtCheckpoint !== undefined)
        note('Note: this node is a fork, so the publication is not recorded in the package.');
      else if (environment === undefined) recordInOldLock(root.dir, alias, record);
      else recordInPublishedToml(root.dir, environment, record);
    },
  };
}

export interface Compiling extends CompileOptions {
  /** Where `build/` goes, from the package's folder. Without it nothing is stored. */
  readonly installDir?: string;
}

export async function compile(
  project: Project,
  { installDir, ...options }: Compiling,
): Promise<BuiltPackage> {
  const isBuildable = options.withUnpublishedDependencies || project.unpublishedDependencies.length === 0;
  if (isBuildable) note(project.progressLines.join('\n'));
  const built = await project.build(options);
  if (installDir !== undefined) {
    const modules = await project.modulesAt(ZERO_ADDRESS, { ...options, onWarning: undefined });
    storeModules(modulesFolder(project, installDir), modules);
  }
  return built;
}

export async function compileNew(
  { project, isPublished }: Subject,
  options: Compiling,
): Promise<BuiltPackage> {
  const built = await compile(project, options);
  if (!isPublished) return built;
  throw publishFailure(
    'Your package is already published. To publish it again, remove its entry from `Published.toml` or the ' +
      'pubfile, or name a new file with `--pubfile-path`. In an old-style Move.toml, set its address to 0x0.',
  );
}

export async function fetchPolicy(session: Session, capId: ObjectId): Promise<number> {
  const cap = await session.object(capId);
  if (cap.kind !== 'move' || !frameworkTypeArguments(cap.type, 'package', 'UpgradeCap'))
    throw new SuiError(`${capId} is not an UpgradeCap`);
  return policyOf(cap);
}

/** The version that an upgrade replaces. An old-style manifest names it by `published-at` alone. */
export async function currentVersion(
  session: Session,
  { publication, root }: Project,
): Promise<PackageObject & { originalId: ObjectId }> {
  const id = publication?.latestId ?? root.manifest.publishedAt;
  if (id === undefined) throw new SuiError('Cannot upgrade package without having a published id');
  const current = await fetchPackage(session, id, root.name);
  return { ...current, originalId: originalIdOf(current) };
}
