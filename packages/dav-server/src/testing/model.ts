/** A resource as the model sees it. Paths start with a slash, and the root is the empty string. */
export interface ModelNode {
  /** Absent for a folder. */
  content?: string | undefined;
  label?: string | undefined;
}

export interface ModelLock {
  token: string;
  path: string;
  deep: boolean;
}

const parent = (path: string): string => path.slice(0, path.lastIndexOf('/'));
const under = (path: string, root: string): boolean => `${path}/`.startsWith(`${root}/`);

/** WebDAV with exclusive locks, written as plainly as it can be. Each method gives the status that is due. */
export class Model {
  readonly nodes: Map<string, ModelNode> = new Map([['', {}]]);
  locks: ModelLock[] = [];
  /** Whether the request at hand carries every token, or none. */
  hasTokens = false;

  locksOn(path: string): ModelLock[] {
    return this.locks.filter((lock) => lock.path === path || (lock.deep && under(path, lock.path)));
  }

  /** Without `content`, the upload breaks off. */
  put(path: string, content: string | undefined): number {
    const node = this.nodes.get(path);
    if (this.#isFolder(path)) return 405;
    if (!this.#isFolder(parent(path))) return 409;
    if (this.#barred(path) || (!node && this.#barred(parent(path)))) return 423;
    if (content === undefined) return 400;
    this.nodes.set(path, { ...node, content });
    return node ? 204 : 201;
  }

  patch(path: string, offset: number, text: string): number {
    const node = this.nodes.get(path);
    if (this.#barred(path) || (!node && this.#barred(parent(path)))) return 423;
    if (!node && offset > 0) return 404;
    const old = (node?.content ?? '').padEnd(offset, '\0');
    return this.put(path, old.slice(0, offset) + text + old.slice(offset + text.length));
  }

  mkcol(path: string): number {
    if (this.nodes.has(path)) return 405;
    if (!this.#isFolder(parent(path))) return 409;
    if (this.#barred(parent(path))) return 423;
    this.nodes.set(path, {});
    return 201;
  }

  delete(path: string): number {
    if (!this.nodes.has(path)) return 404;
    if (this.#barredAnywhere(path)) return 423;
    this.#erase(path);
    return 204;
  }

  transfer(from: string, to: string, options: { move: boolean; overwrite: boolean; deep: boolean }): number {
    if (!this.nodes.has(from)) return 404;
    if (under(from, to) || under(to, from)) return 403;
    if (!this.#isFolder(parent(to))) return 409;
    const replaces = this.nodes.has(to);
    if (replaces && !options.overwrite) return 412;
    if (this.#barredAnywhere(to) || (options.move && this.#barredAnywhere(from))) return 423;
    const carried = [...this.nodes].filter(([path]) => path === from || (options.deep && under(path, from)));
    const staying = this.locks.filter((lock) => lock.path === to);
    this.#erase(to);
    if (options.move) this.#erase(from);
    this.locks.push(...staying);
    for (const [path, node] of carried) this.nodes.set(to + path.slice(from.length), { ...node });
    return replaces ? 204 : 201;
  }

  proppatch(path: string, label: string | undefined): number {
    const node = this.nodes.get(path);
    if (!node) return 404;
    if (this.#barred(path)) return 423;
    node.label = label;
    return 207;
  }

  lock(lock: ModelLock): number {
    const { path, deep } = lock;
    if (!this.#isFolder(parent(path))) return 409;
    const created = !this.nodes.has(path);
    if (this.locksOn(path).length > 0 || (created && this.#barred(parent(path)))) return 423;
    if (deep && this.locks.some((other) => under(other.path, path))) return 207;
    if (created) this.nodes.set(path, { content: '' });
    this.locks.push(lock);
    return created ? 201 : 200;
  }

  unlock(path: string, token: string): number {
    if (!this.locksOn(path).some((lock) => lock.token === token)) return 409;
    this.locks = this.locks.filter((lock) => lock.token !== token);
    return 204;
  }

  #isFolder(path: string): boolean {
    return this.nodes.has(path) && this.nodes.get(path)?.content === undefined;
  }

  #barred(path: string): boolean {
    return !this.hasTokens && this.locksOn(path).length > 0;
  }

  #barredAnywhere(path: string): boolean {
    return this.#barred(parent(path)) || (!this.hasTokens && this.locks.some((lock) => under(lock.path, path)));
  }

  #erase(root: string): void {
    for (const path of this.nodes.keys()) if (under(path, root)) this.nodes.delete(path);
    this.locks = this.locks.filter((lock) => !under(lock.path, root));
  }
}
