import { posix } from 'node:path';
import ts from 'typescript';
import type { Package } from './packages.js';

const BASICS = ['http-utils', 'http-messages'];
const SERVER = [...BASICS, 'xml-service', 'dav-server'];
const CLIENT = [...BASICS, 'xml-service', 'client'];

/** Which of our packages each may use. docs/architecture.md gives the reasons. */
const ALLOWED: Record<string, readonly string[] | 'any'> = {
  'http-utils': [],
  'http-messages': ['http-utils'],
  'xml-service': ['http-utils'],
  client: BASICS,
  oauth1: BASICS,
  'digest-auth': BASICS,
  'ntlm-auth': BASICS,
  'service-client': [...CLIENT, 'digest-auth'],
  'dav-client': [...CLIENT, 'digest-auth', 'ntlm-auth'],
  'dav-server': [...BASICS, 'xml-service'],
  'dav-browser': SERVER,
  'dav-cluster': SERVER,
  'caldav-server': SERVER,
  'carddav-server': SERVER,
  cli: 'any',
  sabrewing: 'any',
};

/** It brings a database driver and an S3 client, which nobody should get without asking. */
const OPTIONAL = '@sabrewing/dav-cluster';

/** Every way in which a package goes against the table, or imports what its manifest does not declare. */
export function dependencyFaults({ id, manifest, sources }: Pick<Package, 'id' | 'manifest' | 'sources'>): string[] {
  const allowed = ALLOWED[id];
  if (!allowed) return [`${id} is not in the dependency table`];
  const faults: string[] = [];
  const declared = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
  for (const name of declared) {
    const ours = /^(?:@sabrewing\/(.+)|sabrewing)$/.exec(name);
    const permitted = ours ? allowed === 'any' || allowed.includes(ours[1] ?? '') : id !== 'http-utils';
    if (!permitted) faults.push(`${id} may not depend on ${name}`);
    if (name === OPTIONAL && (manifest.dependencies?.[name] || !manifest.peerDependenciesMeta?.[name]?.optional)) {
      faults.push(`${id} may have ${name} only as an optional peer`);
    }
  }
  for (const [file, text] of sources) {
    for (const { fileName: specifier } of ts.preProcessFile(text).importedFiles) {
      const name = /^(?:@[^/]+\/)?[^/]+/.exec(specifier)?.[0] ?? specifier;
      let fine = declared.includes(name);
      if (specifier.startsWith('.')) fine = posix.join(posix.dirname(file), specifier).startsWith('src/');
      if (specifier.startsWith('#')) fine = specifier in (manifest.imports ?? {});
      if (specifier.startsWith('node:')) fine = id !== 'http-utils';
      if (!fine) faults.push(`${id}/${file} may not import ${specifier}`);
    }
  }
  return faults;
}
