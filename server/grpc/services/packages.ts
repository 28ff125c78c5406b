import type { LedgerReader } from '../../../src/ledger/reader.js';
import { originalIdOf, packageVersions } from '../../../src/queries/packages.js';
import { filtered, takePage } from '../../../src/queries/page.js';
import type { PackageObject } from '../../../src/types/object.js';
import { type CompiledModule, readModule } from '../../../src/vm/index.js';
import { readAddress, required } from '../../proto/fields.js';
import { Proto } from '../../proto/messages.js';
import { invalidArgument, notFound, StatusCode, StatusError } from '../../proto/status.js';
import { NUMBER_PATTERN, pageSize, pageToken, readPageToken } from '../page-token.js';
import { datatypeProto, functionProto, moduleProto } from '../render/abi.js';
import type { Service } from '../service.js';

const USUAL_VERSIONS = 1000;
const MAX_VERSIONS = 10_000;

function findPackage(ledger: LedgerReader, packageId: string | undefined): PackageObject {
  const id = readAddress('package_id', packageId);
  const object = ledger.getObject(id);
  if (!object) throw notFound(`Package ${id} not found`);
  if (object.kind !== 'package') throw invalidArgument('object is not a package');
  return object;
}

/** Sui gives INTERNAL, and not NOT_FOUND, for a name that a package lacks. */
function missingMember(message: string): never {
  throw new StatusError(StatusCode.Internal, message);
}

function findMember(
  ledger: LedgerReader,
  request: Proto.GetFunctionRequest,
): { owner: PackageObject; module: CompiledModule; name: string } {
  const moduleName = required('module_name', request.moduleName);
  const name = required('name', request.name);
  const owner = findPackage(ledger, request.packageId);
  const bytes =
    owner.modules.get(moduleName) ?? missingMember(`Module not found: ${owner.id}::${moduleName}`);
  return { owner, module: readModule(bytes), name };
}

export const packageService: Service = {
  type: Proto.MovePackageService,
  handlers: {
    GetPackage({ packageId }: Proto.GetPackageRequest, { ledger }): Proto.GetPackageResponse {
      const object = findPackage(ledger, packageId);
      return {
        package: {
          storageId: object.id,
          originalId: originalIdOf(object),
          version: object.version,
          modules: Array.from(object.modules.values(), (bytes) => moduleProto(object, readModule(bytes))),
          typeOrigins: [],
          linkage: [],
        },
      };
    },

    GetDatatype(request: Proto.GetDatatypeRequest, { ledger }): Proto.GetDatatypeResponse {
      const { owner, module, name } = findMember(ledger, request);
      const definition = module.datatypesByName.get(name) ?? missingMember(`Datatype '${name}' not found`);
      return { datatype: datatypeProto(owner, definition) };
    },

    GetFunction(request: Proto.GetFunctionRequest, { ledger }): Proto.GetFunctionResponse {
      const { module, name } = findMember(ledger, request);
      const definition = module.functionsByName.get(name) ?? missingMember(`Function not found: ${name}`);
      return { function: functionProto(definition) };
    },

    ListPackageVersions(
      request: Proto.ListPackageVersionsRequest,
      { ledger },
    ): Proto.ListPackageVersionsResponse {
      const originalId = originalIdOf(findPackage(ledger, request.packageId));
      const scope = `versions of ${originalId}`;
      const [after = '0'] = readPageToken(request.pageToken, scope, [NUMBER_PATTERN]) ?? [];
      const { items, hasMore } = takePage(
        filtered(packageVersions(ledger, originalId), ({ version }) => version > BigInt(after)),
        pageSize(request.pageSize, USUAL_VERSIONS, MAX_VERSIONS),
      );
      return {
        versions: items.map(({ id, version }) => ({ packageId: id, version })),
        nextPageToken: hasMore ? pageToken(scope, [String(items.at(-1)?.version)]) : undefined,
      };
    },
  },
};
