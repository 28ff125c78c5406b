import { cryptoNatives } from '../../natives/crypto/index.js';
import { type NativeCall, VmError } from '../../vm/index.js';
import type { CompilerInput, CompilerPackage } from '../compiler/compiler.js';
import { FRAMEWORK_PACKAGES, frameworkAsDependency } from '../packages/framework.js';
import { codeOf } from '../packages/move-text.js';
import { ToolchainError } from '../support/errors.js';
import { decodeArguments, encodeReply, MAILBOX_MODULE } from './native-mailbox.js';
import { withScratchStore } from './scratch-store.js';

/** The test VM was built with dummies for the libraries behind these: it accepts any BLS signature, say. */
const ANSWERED_BY_US = ['bls12381', 'ecdsa_k1', 'ecdsa_r1', 'groth16', 'group_ops', 'poseidon'];

/** It has dummies for these natives too, or lacks them, and then refuses to load any of 0x2. */
const REFUSED = ['nitro_attestation', 'rangeproofs', 'vdf', 'zklogin_verified_id', 'zklogin_verified_issuer'];

const NATIVE_DECLARATION =
  /(#\[test_only\]\s*)?(?:public )?native (fun (\w+)[^(]*\(([^)]*)\)(?:: ([^;]+))?);/g;

/** How each kind of result is built from the `parts` of a reply. */
const RESULTS: Readonly<Record<string, string>> = {
  bool: 'parts[0][0] == 1',
  'vector<u8>': 'parts[0]',
  PreparedVerifyingKey: 'pvk_from_bytes(parts[0], parts[1], parts[2], parts[3])',
};

const HASH_FILE = 'sources/hash.move';
const PACKAGE_FILE = 'sources/package.move';

interface ReplacedNative {
  module: string;
  name: string;
  parameterTypes: string[];
}

export interface NativeBridge {
  input: CompilerInput;
  /** Throws for a native that tests cannot use, which no `#[expected_failure]` may count as its failure. */
  answer(request: Uint8Array): Uint8Array;
}

/** Gives the natives of 0x2 that the test VM gets wrong a Move body, which asks the node's own natives. */
export function bridgeNatives({ root, dependencies }: CompilerInput): NativeBridge {
  const replaced: ReplacedNative[] = [];
  const framework = FRAMEWORK_PACKAGES[1];
  const bridge = (current: CompilerPackage): CompilerPackage => {
    if (current.name !== framework.name) return current;
    const sources = { ...withScratchStore(current.sources) };
    for (const module of [...ANSWERED_BY_US, ...REFUSED]) {
      const path = `sources/${module}.move`;
      const source = sources[path];
      if (source !== undefined) sources[path] = replaceNatives(module, source, replaced);
    }
    // The store of Sui's unit tests holds no package, so the native never finds one there either.
    const upgrades = sources[PACKAGE_FILE]?.replace(
      /native fun original_package_id_impl.*/,
      'fun original_package_id_impl(_: address, _: u64): address { abort EInvalidPackageVersion }',
    );
    if (upgrades) sources[PACKAGE_FILE] = upgrades;
    sources['sources/native_mailbox.move'] = MAILBOX_MODULE;
    // Left out if the package does not name it.
    sources[HASH_FILE] ??= frameworkAsDependency(framework, 'build').sources[HASH_FILE] as string;
    return { ...current, sources };
  };
  return {
    input: { root: bridge(root), dependencies: dependencies.map(bridge) },
    answer: (request) => callNative(replaced[request[0] as number] as ReplacedNative, request.subarray(1)),
  };
}

/** Keeps every line where it is, for the sake of diagnostics. */
function replaceNatives(module: string, source: string, replaced: ReplacedNative[]): string {
  let result = '';
  let copiedUpTo = 0;
  for (const match of codeOf(source).matchAll(NATIVE_DECLARATION)) {
    const [declaration, isTestOnly, signature, name = '', parameterList = '', returns = ''] = match;
    if (isTestOnly) continue;
    const parameters = [...parameterList.matchAll(/(\w+): ([^,]+)/g)].map(([, name = '', type = '']) => ({
      name,
      type,
    }));
    const index = replaced.push({ module, name, parameterTypes: parameters.map(({ type }) => type) }) - 1;
    const body = REFUSED.includes(module)
      ? `${parameters.map(({ name }) => `let _ = ${name}; `).join('')}${exchange(index, [])}; abort 0`
      : `let (code, parts) = ${exchange(index, parameters)}; ` +
        `if (code.is_some()) abort code.destroy_some(); ${RESULTS[returns]}`;
    result += `${source.slice(copiedUpTo, match.index + declaration.indexOf('native '))}${signature} { ${body} }`;
    copiedUpTo = match.index + declaration.length;
  }
  return result + source.slice(copiedUpTo);
}

function exchange(index: number, parameters: { name: string; type: string }[]): string {
  const encoded = parameters.map(
    ({ name, type }) => `std::bcs::to_bytes(${type.startsWith('&') ? '' : '&'}${name})`,
  );
  return `sui::native_mailbox::exchange(${index}, vector[${encoded.join(', ')}])`;
}

function callNative({ module, name, parameterTypes }: ReplacedNative, request: Uint8Array): Uint8Array {
  const native = REFUSED.includes(module) ? undefined : cryptoNatives[`0x2::${module}`]?.[name];
  if (!native) {
    throw new ToolchainError(
      `The native function 0x2::${module}::${name} is not supported in Move unit tests`,
    );
  }
  // Unit tests are not metered, and charging is all that these natives ask of a call.
  const unmetered = { charge(_units: number): void {} } as NativeCall;
  try {
    const result = native(unmetered, ...(decodeArguments(request, parameterTypes) as never[]));
    if (typeof result === 'boolean') return encodeReply([], [[Number(result)]]);
    const parts = result as number[] | number[][];
    return encodeReply([], Array.isArray(parts[0]) ? (parts as number[][]) : [parts as number[]]);
  } catch (error) {
    if (error instanceof VmError && error.status === 'Aborted') return encodeReply([Number(error.code)], []);
    throw error;
  }
}
