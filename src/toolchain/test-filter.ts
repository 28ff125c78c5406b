import { blank, codeOf, MODULE_DECLARATION } from './move-text.js';

const ATTRIBUTES = String.raw`(?:#\s*\[(?:[^\[\]]|\[[^\[\]]*\])*\]\s*)+`;
const MODIFIERS = String.raw`(?:(?:public(?:\s*\(\s*\w+\s*\))?|entry)\s*)*`;
const DECLARATION = new RegExp(
  String.raw`${MODULE_DECLARATION.source}|(${ATTRIBUTES})${MODIFIERS}fun\s+\x60?(\w+)`,
  'g',
);
const TEST_ATTRIBUTE = /[[,]\s*(?:test|random_test)\s*[(,\]]/;

export function hasTests(source: string): boolean {
  return keepTests(source, () => false) !== source;
}

/**
 * Turns each unwanted test into a helper, since the runner has no filter of its own.
 * `isWanted` gets `address::module::function`. Line numbers stay as they are.
 */
export function keepTests(source: string, isWanted: (fullName: string) => boolean): string {
  let result = '';
  let copiedUpTo = 0;
  let address = '';
  let module = '';
  for (const match of codeOf(source).matchAll(DECLARATION)) {
    const [, blockAddress, moduleAddress, moduleName, attributes, functionName] = match;
    address = blockAddress ?? moduleAddress ?? address;
    module = moduleName ?? module;
    if (!attributes || !TEST_ATTRIBUTE.test(attributes)) continue;
    if (isWanted(`${address}::${module}::${functionName}`)) continue;
    result += `${source.slice(copiedUpTo, match.index)}#[test_only]${blank(attributes)}`;
    copiedUpTo = match.index + attributes.length;
  }
  return result + source.slice(copiedUpTo);
}
