import mime from 'mime';

/** The media type that a file's name or path suggests, or `undefined` for an unknown or missing extension. */
export function guessContentType(name: string): string | undefined {
  const dot = name.lastIndexOf('.');
  const extension = name.slice(dot + 1);
  // The table would take a file that is just called "json" for an extension.
  return dot < 0 || /[/\\]/.test(extension) ? undefined : (mime.getType(extension) ?? undefined);
}
