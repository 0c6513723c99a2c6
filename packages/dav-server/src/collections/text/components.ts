import { type ContentLine, formatLine, parameterOf, parseLine } from './content-line.js';

/** What lies between a BEGIN and its END. */
export interface Component {
  /** In upper case. */
  readonly name: string;
  readonly lines: readonly ContentLine[];
  readonly children: readonly Component[];
  /** The number of the line that begins it. */
  readonly at?: number | undefined;
  /** The first thing that is wrong with it, not counting its children. */
  readonly fault?: string | undefined;
}

interface Open extends Component {
  readonly lines: ContentLine[];
  readonly children: Component[];
  fault?: string | undefined;
}

const MAX_NESTING = 16;
const SOFT_BREAKS = /^[^:]{0,400}QUOTED-PRINTABLE/i;

/** Unfolded lines with the numbers at which they start. Any line end will do, and empty lines are dropped. */
function* unfold(text: string): Generator<[line: string, at: number]> {
  let [line, at, number, card, soft, open] = ['', 0, 0, false, false, false];
  // A file that went through a text-mode transfer twice has CR CR LF.
  for (const part of text.split(/\r\r\n|\r\n|\r|\n/)) {
    number++;
    // vCard 2.1 goes on after an "=" at the end of a line. Android also ends a whole value with one.
    const continued: boolean = open && !/^END:VCARD\s*$/i.test(part);
    const folded = line !== '' && (part[0] === ' ' || part[0] === '\t');
    if (!continued && !folded && part !== '') {
      if (line !== '') yield [line, at];
      card ||= /BEGIN:VCARD/i.test(part.slice(0, 16));
      [line, at, soft] = ['', number, card && SOFT_BREAKS.test(part)];
    }
    // RFC 2045 §6.7: spaces at the end of an encoded line are padding.
    const kept = soft ? part.trimEnd() : part;
    open = soft && kept.endsWith('=');
    line += kept.slice(folded && !continued ? 1 : 0, open ? -1 : undefined);
  }
  if (line !== '') yield [line, at];
}

/** Phones write the rest of a photo without the space in front. */
function continuedBase64(last: ContentLine | undefined, text: string): ContentLine | undefined {
  if (!last || !/^b(?:ase64)?$/i.test(parameterOf(last, 'ENCODING') ?? '') || !/^[\w+/= ]+$/.test(text))
    return undefined;
  return { ...last, value: last.value + text, text: last.text + text };
}

/**
 * Reads a file into a nameless component whose children are those at the top. It never throws: a fault is noted on the
 * component that has it, so that an import can take the others.
 */
export function parseComponents(text: string): Component {
  const file: Open = { name: '', lines: [], children: [] };
  const stack = [file];
  const abandon = (from: number): void => {
    for (const open of stack.splice(from)) open.fault ??= `the ${open.name} from line ${open.at} has no END`;
  };
  for (const [written, at] of unfold(text)) {
    const current = stack.at(-1) ?? file;
    // Files that were joined keep their byte order marks, and DOS ends one with ^Z.
    const bare = current === file ? written.replaceAll('\x1a', '').trim() : written;
    const line = parseLine(bare);
    const name = line?.name === 'BEGIN' || line?.name === 'END' ? line.value.trim().toUpperCase() : undefined;
    const index = name ? stack.findLastIndex((open) => open.name === name) : -1;
    if (!line) {
      const longer = continuedBase64(current.lines.at(-1), bare);
      if (longer) current.lines.splice(-1, 1, longer);
      else if (bare.trim() !== '') current.fault ??= `line ${at} is not NAME:VALUE`;
    } else if (name === undefined) {
      if (current === file) file.fault ??= `line ${at} lies outside any BEGIN and END`;
      else current.lines.push(line);
    } else if (line.name === 'END') {
      if (index > 0) {
        abandon(index + 1);
        stack.pop();
      } else current.fault ??= `the END in line ${at} has no BEGIN`;
    } else if (stack.length > MAX_NESTING || !/^[\w-]{1,100}$/.test(name)) {
      current.fault ??= `the BEGIN in line ${at} has no valid name, or lies too deep`;
    } else {
      // Only the AGENT of vCard 2.1 lies in a component of its own name.
      const last = current.lines.at(-1);
      if (index > 0 && !(last?.name === 'AGENT' && last.value === '')) abandon(index);
      const child: Open = { name, lines: [], children: [], at };
      stack.at(-1)?.children.push(child);
      stack.push(child);
    }
  }
  abandon(1);
  return file;
}

/** The first fault in the component or below it. */
export function faultOf(component: Component): string | undefined {
  let { fault } = component;
  for (const child of component.children) fault ??= faultOf(child);
  return fault;
}

/** The component as it is sent. */
export function formatComponent({ name, lines, children }: Component): string {
  return `BEGIN:${name}\r\n${lines.map(formatLine).join('')}${children.map(formatComponent).join('')}END:${name}\r\n`;
}

/** The first property of this name. */
export function lineOf({ lines }: Component, name: string): ContentLine | undefined {
  return lines.find((line) => line.name === name);
}

/** All properties of this name. */
export function linesOf({ lines }: Component, name: string): ContentLine[] {
  return lines.filter((line) => line.name === name);
}
