import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import Slugger from 'github-slugger';
import MarkdownIt from 'markdown-it';
import { ROOT } from './packages.js';

export interface Page {
  /** From the root, with slashes. */
  path: string;
  anchors: Set<string>;
  links: string[];
  /** The TypeScript blocks. `line` is that of the opening fence. */
  samples: { line: number; code: string }[];
}

const markdown = new MarkdownIt();

export function parsePage(path: string, text: string): Page {
  const page: Page = { path, anchors: new Set(), links: [], samples: [] };
  const slugger = new Slugger();
  const tokens = markdown.parse(text, {});
  for (const [index, { type, info, content, map, children }] of tokens.entries()) {
    if (type === 'fence' && /^(?:ts|typescript)\b/.test(info))
      page.samples.push({ line: (map?.[0] ?? 0) + 1, code: content });
    if (tokens[index - 1]?.type === 'heading_open') {
      page.anchors.add(slugger.slug((children ?? []).map((child) => child.content).join('')));
    }
    for (const child of children ?? []) {
      const link = child.attrGet('href') ?? child.attrGet('src');
      if (link !== null) page.links.push(String(link));
    }
  }
  return page;
}

/** Every README, and every page of docs/. */
export function readPages(): Page[] {
  const inside = (folder: string): string[] => readdirSync(join(ROOT, folder)).map((name) => `${folder}/${name}`);
  const readmes = ['.', ...inside('packages'), ...inside('tools')].map((folder) => posix.join(folder, 'README.md'));
  return [...readmes, ...inside('docs')]
    .filter((path) => path.endsWith('.md') && existsSync(join(ROOT, path)))
    .map((path) => parsePage(path, readFileSync(join(ROOT, path), 'utf8')));
}

/** The relative links that lead to no file, or to no heading. */
export function brokenLinks(page: Page, pages: readonly Page[]): string[] {
  return page.links.filter((link) => {
    if (URL.canParse(link)) return false;
    const [file = '', anchor] = link.split('#').map(decodeURIComponent);
    const path = file ? posix.join(posix.dirname(page.path), file) : page.path;
    if (path.startsWith('..') || !existsSync(join(ROOT, path))) return true;
    const target = [page, ...pages].find((other) => [path, posix.join(path, 'README.md')].includes(other.path));
    return anchor !== undefined && !target?.anchors.has(anchor);
  });
}
