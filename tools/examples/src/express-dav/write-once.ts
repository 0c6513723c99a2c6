import type { DavPlugin } from '@sabrewing/dav-server';

/** Lets clients add to a folder at the top of the share, and never change or remove what is in it. */
export function writeOnce(folder: string): DavPlugin {
  const covers = (path: string): boolean => `${path}/`.normalize().startsWith(`${folder}/`.normalize());
  return {
    name: 'write-once',
    description: `Keeps what is put in ${folder}`,
    // Asked for each path that any method touches, so a MOVE onto a file is refused like a PUT.
    access: (operation, path) => !covers(path) || operation === 'read' || operation === 'create',
    properties: [{ name: '{urn:example}write-once', get: ({ path }) => covers(path) }],
  };
}
