import { isUtf8 } from 'node:buffer';
import { getNodeValue, type ParseError, parseTree } from 'jsonc-parser';
import { ServiceError } from '../../errors.js';
import { encodingOf, notJson, placeIn } from '../../files/text.js';
import { inMib, LIMITS } from './limits.js';

function fromUtf32(bytes: Buffer, isLittle: boolean): string {
  let text = '';
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const point = isLittle ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
    text += String.fromCodePoint(point > 0x10ffff ? 0 : point);
  }
  return text;
}

/** The encodings of YAML 1.2 §5.2. What is none of them is taken for what older Windows editors save. */
function decode(bytes: Buffer): string {
  const start = bytes.toString('hex', 0, 4);
  if (/^(?:0000feff|000000..|fffe0000|..000000)$/.test(start)) return fromUtf32(bytes, !start.startsWith('0000'));
  const encoding = encodingOf(bytes);
  if (encoding !== 'utf-8') return new TextDecoder(encoding).decode(bytes);
  if (isUtf8(bytes)) return bytes.toString();
  // Without `stream`, some versions of Node read it as Latin-1.
  return new TextDecoder('windows-1252').decode(bytes.subarray(start.startsWith('efbbbf') ? 3 : 0), { stream: true });
}

/** Where JSON's brackets first nest too deeply, or -1. */
function tooDeepAt(text: string): number {
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') for (at++; at < text.length && text[at] !== '"'; at++) at += text[at] === '\\' ? 1 : 0;
    else if (character === '}' || character === ']') depth--;
    else if ((character === '{' || character === '[') && ++depth > LIMITS.depth) return at;
  }
  return -1;
}

function isWithin(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return true;
  if (levels === 0) return false;
  for (const member of Array.isArray(value) ? value : Object.values(value))
    if (!isWithin(member, levels - 1)) return false;
  return true;
}

/** The value in a file of JSON or YAML. Its content decides which, and `name` is for errors. */
export async function parseFile(bytes: Buffer, name: string): Promise<unknown> {
  let text = decode(bytes).replace(/^\ufeff+/, '');
  const fail = (offset: number, fault: string): never => {
    throw new ServiceError('INVALID_DESCRIPTION', `${name}, ${placeIn(text, offset)}: ${fault}`);
  };
  if (/^\s*(?:[{[]|\/[/*])/.test(text)) {
    try {
      const value: unknown = JSON.parse(text);
      if (isWithin(value, LIMITS.depth)) return value;
    } catch {
      // The slower parser below forgives comments and trailing commas, and knows the place of other faults.
    }
    const deep = tooDeepAt(text);
    if (deep >= 0) fail(deep, `this is nested more than ${LIMITS.depth} levels deep`);
    const errors: ParseError[] = [];
    let tree: ReturnType<typeof parseTree>;
    try {
      tree = parseTree(text, errors, { allowTrailingComma: true });
    } catch {
      fail(0, 'this is nested too deeply');
    }
    if (!errors[0]) return structuredClone(tree && getNodeValue(tree));
    if (!/\.ya?ml$/i.test(name)) fail(errors[0].offset, notJson(errors[0]));
  }
  if (text.includes('\0')) fail(text.indexOf('\0'), 'this is not text. Save the file as UTF-8');
  if (bytes.length > LIMITS.yamlBytes)
    fail(0, `this YAML is larger than ${inMib(LIMITS.yamlBytes)}. Convert it to JSON`);
  text = text.replace(/\r\n?/g, '\n');
  return (await import('./yaml.js')).parseYaml(text, fail);
}
