import { blank, codeOf, MODULE_DECLARATION } from '../packages/move-text.js';

export interface DeclaredTest {
  address: string;
  module: string;
  /** `address::module::function`. */
  name: string;
  attributesStart: number;
  attributesEnd: number;
}

const ATTRIBUTES = String.raw`(?:#\s*\[(?:[^\[\]]|\[[^\[\]]*\])*\]\s*)+`;
const MODIFIERS = String.raw`(?:(?:public(?:\s*\(\s*\w+\s*\))?|entry)\s*)*`;
const DECLARATION = new RegExp(
  String.raw`${MODULE_DECLARATION.source}|(${ATTRIBUTES})${MODIFIERS}fun\s+\x60?(\w+)`,
  'g',
);
const TEST_ATTRIBUTE = /[[,]\s*(?:test|random_test)\s*[(,\]]/;

export function declaredTests(source: string): DeclaredTest[] {
  const tests: DeclaredTest[] = [];
  let address = '';
  let module = '';
  for (const match of codeOf(source).matchAll(DECLARATION)) {
    const [, blockAddress, moduleAddress, moduleName, attributes, functionName] = match;
    address = blockAddress ?? moduleAddress ?? address;
    module = moduleName ?? module;
    if (attributes && TEST_ATTRIBUTE.test(attributes)) {
      const name = `${address}::${module}::${functionName}`;
      tests.push({
        address,
        module,
        name,
        attributesStart: match.index,
        attributesEnd: match.index + attributes.length,
      });
    }
  }
  return tests;
}

/** Turns each unwanted test into a helper, since the runner has no filter of its own. Line numbers stay. */
export function keepTests(source: string, isWanted: (name: string) => boolean): string {
  let result = '';
  let copiedUpTo = 0;
  for (const { name, attributesStart, attributesEnd } of declaredTests(source)) {
    if (isWanted(name)) continue;
    result += `${source.slice(copiedUpTo, attributesStart)}#[test_only]`;
    result += blank(source.slice(attributesStart, attributesEnd));
    copiedUpTo = attributesEnd;
  }
  return result + source.slice(copiedUpTo);
}
