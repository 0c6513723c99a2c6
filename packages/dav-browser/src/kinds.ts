import { type Existing, nameOf } from '@sabrewing/dav-server';
import { guessContentType } from '@sabrewing/http-messages';

const IMAGE = /^image\/(?:png|jpeg|gif|webp|avif|bmp|svg\+xml|x-icon|vnd\.microsoft\.icon)$/;
const TEXT = /^text\/|^application\/(?:.+\+)?(?:json|xml|javascript|toml|sql|x-sh)$/;
/** Source and settings that the table of media types lacks, or takes for something else. */
const TEXT_NAME = /\.(?:tsx?|py|rb|go|rs|php|ini|cfg|env|diff|patch)$|^(?:readme|license|makefile|dockerfile)$/i;

/** How the page shows something. */
export type Kind = 'folder' | 'image' | 'text' | 'audio' | 'video' | 'pdf' | 'file';

export function kindOf({ address, entry }: Existing): Kind {
  if (entry.kind === 'folder') return 'folder';
  const type = entry.contentType ?? guessContentType(address) ?? '';
  if (IMAGE.test(type)) return 'image';
  if (TEXT.test(type) || TEXT_NAME.test(nameOf(address))) return 'text';
  if (type === 'application/pdf') return 'pdf';
  if (type.startsWith('video/') || type === 'application/mp4') return 'video';
  return type.startsWith('audio/') || type === 'application/ogg' ? 'audio' : 'file';
}

/** Whether it is what an upload fills, and then renames. */
export const isUnfinished = ({ address }: Existing): boolean => address.endsWith('.sabrewing-upload');
