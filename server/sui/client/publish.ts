import { UPGRADE_POLICIES } from '../../../src/execution/ptb/publish.js';
import type { BuiltPackage, NewRecord } from '../../../src/toolchain/index.js';
import type { ObjectId } from '../../../src/types/address.js';
import type { PackageObject } from '../../../src/types/object.js';
import { readModule, withSelfAddress } from '../../../src/vm/index.js';
import { findIncompatibility } from '../../../src/vm/verifier/index.js';
import { upgradeCommands } from '../../resolver/upgrade.js';
import { flag, optional, type Values } from '../command-line/arguments.js';
import { command } from '../command-line/command.js';
import { objectId, path } from '../command-line/values.js';
import { SuiError } from '../errors.js';
import { BUILD_ARGUMENTS, compileOptionsOf } from '../move/build-options.js';
import { note } from '../output.js';
import { releaseHas, SUI_RELEASE } from '../version.js';
import { kindOfCommands } from './building.js';
import type { Executed } from './executed.js';
import type { ClientOptions } from './options.js';
import {
  type Compiling,
  compile,
  compileNew,
  currentVersion,
  fetchPolicy,
  openEphemeral,
  openLasting,
  openPubfile,
  publishFailure,
  type Subject,
} from './publishing.js';
import { objectChangesOf } from './render/response.js';
import { GAS_COINS_ARGUMENT, printReport, type Report, SENDING_ARGUMENTS, send } from './sending.js';
import { Session } from './session.js';

const NO_EFFECT = "Accepted: as in Sui's CLI, it changes nothing";

const PUBLISH_ARGUMENTS = {
  packagePath: optional(path, { positional: true, help: 'Default: the current folder' }),
  ...BUILD_ARGUMENTS,
  skipDependencyVerification: flag({ help: NO_EFFECT }),
  verifyDeps: flag({ conflicts: ['skipDependencyVerification'], help: NO_EFFECT }),
  withUnpublishedDependencies: flag({ help: 'Include the modules of dependencies that are not published' }),
  ...GAS_COINS_ARGUMENT,
  ...SENDING_ARGUMENTS,
};

const UPGRADE_ARGUMENTS = {
  ...PUBLISH_ARGUMENTS,
  upgradeCapability: optional(objectId, { short: 'c', help: 'Default: the one that was recorded' }),
  skipVerifyCompatibility: flag({ help: 'Leave the check of compatibility to the node' }),
};

type PublishValues = Values<typeof PUBLISH_ARGUMENTS>;

function compileOptions(values: PublishValues): Compiling {
  const { withUnpublishedDependencies, installDir = '.' } = values;
  return { ...compileOptionsOf(values), withUnpublishedDependencies, installDir };
}

function recordOf({ node }: Session, executed: Executed): NewRecord {
  const changes = objectChangesOf(executed);
  const { packageId = '', version } = changes.find((change) => change.type === 'published') ?? {};
  const cap = changes
    .filter((change) => change.type === 'created')
    .find(({ objectType }) => objectType === '0x2::package::UpgradeCap');
  return {
    originalId: packageId,
    latestId: packageId,
    version: Number(version),
    upgradeCap: cap?.objectId,
    chainId: node.chainId,
    toolchainVersion: SUI_RELEASE,
  };
}

/** The package is on the chain by now, so an error must not lose its ID. */
function remember(subject: Subject, record: NewRecord): void {
  try {
    subject.record(record);
  } catch (cause) {
    throw new SuiError(
      `The package is published at ${record.latestId}, but that could not be recorded: ${(cause as Error).message}`,
      { cause },
    );
  }
}

async function publishSubject(
  session: Session,
  subject: Subject,
  values: PublishValues,
  compiling = compileOptions(values),
): Promise<Report> {
  const sender = values.sender ?? (await session.senderPaying(values.gas));
  const { modules, dependencies } = await compileNew(subject, compiling);
  const kind = await kindOfCommands(session, sender, [
    { publish: { modules, dependencies } },
    { transferObjects: { objects: [{ result: 0 }], address: sender } },
  ]);
  const report = await send(session, sender, kind, values);
  if (report.executed) remember(subject, recordOf(session, report.executed));
  return report;
}

function checkCompatibility(
  current: PackageObject & { originalId: ObjectId },
  built: BuiltPackage,
  code: number,
): void {
  const policy = UPGRADE_POLICIES.get(code) ?? 'compatible';
  const cause = findIncompatibility(
    Array.from(current.modules.values(), (bytes) => readModule(bytes)),
    built.modules.map((module) =>
      readModule(withSelfAddress(Buffer.from(module, 'base64'), current.originalId)),
    ),
    policy,
  );
  if (cause === undefined) return;
  throw new SuiError(
    `error[Compatibility]: ${cause}\n\nUpgrade failed, this package requires changes to be compatible with the existing package. ` +
      `Its upgrade policy is set to '${policy === 'dependenciesOnly' ? 'dependency only' : policy}'. ` +
      'Use --skip-verify-compatibility to bypass this check locally.',
  );
}

async function upgradeSubject(
  session: Session,
  subject: Subject,
  values: Values<typeof UPGRADE_ARGUMENTS>,
): Promise<Report> {
  const { project } = subject;
  const sender = values.sender ?? (await session.senderPaying(values.gas));
  const cap = values.upgradeCapability ?? project.publication?.upgradeCap;
  if (cap === undefined) {
    const lack = project.publication
      ? 'No upgrade capability found in the published data'
      : 'Cannot determine the publication information';
    throw new SuiError(`${lack}. Please pass the upgrade cap with \`-c <UPGRADE_CAP>\`.`);
  }
  const built = await compile(project, compileOptions(values));
  const policy = await fetchPolicy(session, cap);
  const current = await currentVersion(session, project);
  if (!values.skipVerifyCompatibility) checkCompatibility(current, built, policy);
  const kind = await kindOfCommands(
    session,
    sender,
    upgradeCommands({ cap, policy, packageId: current.id, built }, 0),
  );
  const report = await send(session, sender, kind, values);
  if (report.executed) {
    const kept = { originalId: current.originalId, upgradeCap: project.publication?.upgradeCap };
    remember(subject, { ...recordOf(session, report.executed), ...kept });
  }
  return report;
}

async function openForCommand(
  name: string,
  values: PublishValues,
  options: ClientOptions,
): Promise<[Session, Subject]> {
  if (values.pubfilePath !== undefined) {
    throw publishFailure(
      `The \`${name}\` subcommand should not be used with the \`--pubfile-path\` flag. Use \`test-${name}\` instead.`,
    );
  }
  if (values.buildEnv !== undefined && releaseHas('publishRefusesBuildEnv')) {
    throw new SuiError(
      `The \`--build-env\` argument is not allowed for \`sui client ${name}\`, which builds for the active environment.`,
    );
  }
  const session = await Session.open(options);
  return [session, await openLasting(session, values.packagePath ?? '.', values.buildEnv)];
}

export const publish = command({
  about: 'Publish a package, and record it in Published.toml',
  arguments: PUBLISH_ARGUMENTS,
  async run(values, options: ClientOptions) {
    printReport(options, await publishSubject(...(await openForCommand('publish', values, options)), values));
  },
});

export const upgrade = command({
  about: 'Upgrade a package, and record it in Published.toml',
  arguments: UPGRADE_ARGUMENTS,
  async run(values, options: ClientOptions) {
    printReport(options, await upgradeSubject(...(await openForCommand('upgrade', values, options)), values));
  },
});

export const testPublish = command({
  about: 'Publish a package, and record it in a pubfile',
  arguments: {
    ...PUBLISH_ARGUMENTS,
    publishUnpublishedDeps: flag({ help: 'First publish each dependency that the pubfile lacks' }),
  },
  async run(values, options: ClientOptions) {
    const session = await Session.open(options);
    const pubfile = openPubfile(session, values.pubfilePath, values.buildEnv);
    const open = (dir = values.packagePath ?? '.'): Promise<Subject> => openEphemeral(session, dir, pubfile);
    if (values.publishUnpublishedDeps) {
      if (values.gas.length > 0 || values.gasSponsor)
        throw new SuiError(
          'Cannot specify gas coins or a sponsor when publishing transitively, as it executes multiple transactions.',
        );
      if (values.withUnpublishedDependencies)
        throw new SuiError(
          'You cannot specify both `--publish-unpublished-deps` and `--with-unpublished-dependencies` at the same time.',
        );
      const { project, isPublished } = await open();
      if (isPublished)
        throw new SuiError(
          `The root package is already published in ${JSON.stringify(pubfile.path)}. Remove its entry, or use test-upgrade.`,
        );
      for (const { name, dir } of project.unpublishedDependencies) {
        note(`Publishing transitive dependency: ${name}`);
        // A dependency may lie in a cache of downloads, so nothing is stored beside it.
        await publishSubject(session, await open(dir), values, compileOptionsOf(values));
      }
    }
    printReport(options, await publishSubject(session, await open(), values));
  },
});

export const testUpgrade = command({
  about: 'Upgrade a package of a pubfile',
  arguments: UPGRADE_ARGUMENTS,
  async run(values, options: ClientOptions) {
    const session = await Session.open(options);
    const pubfile = openPubfile(session, values.pubfilePath, values.buildEnv);
    const subject = await openEphemeral(session, values.packagePath ?? '.', pubfile);
    printReport(options, await upgradeSubject(session, subject, values));
  },
});
