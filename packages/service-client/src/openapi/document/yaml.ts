import { isAlias, isMap, isScalar, isSeq, Lexer, type ParsedNode, parseDocument } from 'yaml';
import { isFields } from '../../values.js';
import { LIMITS } from './limits.js';

export type Fail = (offset: number, fault: string) => never;

export const TOO_DEEP: string = `this is nested more than ${LIMITS.depth} levels deep`;

/** Brackets and dashes can nest a level for each character or two, so they are counted before anything is built. */
function checkNesting(text: string, fail: Fail): void {
  let [brackets, marks, offset] = [0, 0, 0];
  for (const token of new Lexer().lex(text)) {
    if (token === '[' || token === '{') brackets++;
    else if (token === ']' || token === '}') brackets = Math.max(0, brackets - 1);
    else if (token === '\n') marks = 0;
    else if (brackets === 0 && (token === '-' || token === '?' || token === ':')) marks++;
    if (brackets + marks > LIMITS.depth) fail(offset, TOO_DEEP);
    // The lexer adds marks of its own, which are control characters.
    if (token !== '\x02' && token !== '\x18' && token !== '\x1f') offset += token.length;
  }
}

/** The library's own conversion takes quadratic time on many keys or aliases, and limits aliases by their number alone. */
function toValue(root: ParsedNode | null, fail: Fail): unknown {
  const anchors = new Map<string, { value: unknown; size: number }>();
  let [size, aliased] = [0, 0];

  function convert(node: ParsedNode | null, depth: number): unknown {
    if (!node) return null;
    if (depth > LIMITS.depth) fail(node.range[0], TOO_DEEP);
    if (isAlias(node)) {
      const found = anchors.get(node.source) ?? fail(node.range[0], 'this alias has no anchor that ends before it');
      size += found.size;
      aliased += found.size;
      if (aliased > LIMITS.aliased) fail(node.range[0], `the aliases stand for more than ${LIMITS.aliased} values`);
      return found.value;
    }
    const before = size++;
    let value: unknown = isScalar(node) ? node.value : null;
    if (isSeq(node)) value = node.items.map((item) => convert(item, depth + 1));
    if (isMap(node)) {
      const [entries, merged] = [new Map<string, unknown>(), new Map<string, unknown>()];
      for (const pair of node.items) {
        const key = convert(pair.key, depth + 1);
        // `200:` and `1.0:` are names, as they are written.
        const name = isScalar(pair.key) && typeof key !== 'string' ? pair.key.source : String(key);
        const member = convert(pair.value, depth + 1);
        if (name === '<<' && isScalar(pair.key) && pair.key.type === 'PLAIN') {
          for (const base of [member].flat().filter(isFields).reverse())
            for (const [inherited, item] of Object.entries(base)) merged.set(inherited, item);
        } else if (entries.has(name)) fail(pair.key.range[0], 'this key is there twice');
        else entries.set(name, member);
      }
      value = Object.fromEntries(merged.size > 0 ? [...merged, ...entries] : entries);
    }
    if (node.anchor) anchors.set(node.anchor, { value, size: size - before });
    return value;
  }
  return convert(root, 0);
}

/** Reads YAML 1.2 with merge keys. Every value is one that JSON has. */
export function parseYaml(text: string, fail: Fail): unknown {
  checkNesting(text, fail);
  const options = { schema: 'core', merge: false, resolveKnownTags: false, uniqueKeys: false, prettyErrors: false };
  const { errors, contents } = parseDocument(text, { ...options, logLevel: 'error' });
  const [first] = errors;
  if (first?.code === 'MULTIPLE_DOCS') fail(first.pos[0], 'a second document starts here');
  if (first) fail(first.pos[0], `this is not YAML (${first.message.slice(0, 200)})`);
  return toValue(contents, fail);
}
