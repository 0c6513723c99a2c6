import { nameOf, parentOf } from '../../paths.js';
import { LITTER } from '../litter.js';

/** Besides lock and swap files: the unfinished uploads of our own client and of rclone. */
const NOISE = [...LITTER, /^v\d+-[\da-f-]+\.sabrewing-upload$/, /\.[\da-z]{8}\.partial$/];

/** What Word, Excel, PowerPoint, LibreOffice and GNOME write a new version to, or move the old one to. */
const SAVING = /^(?:(?:~.*|[\dA-F]{6,8}|ppt[\dA-F]+|lu\w{6,})\.(?:tmp|TMP)|\.goutputstream-\w+)$/;
/** macOS does the same in a folder of this name. */
const SAVING_FOLDER = /\.sb-[\da-f]{8}-\w{6}(?:\/|$)/;

/** Whether a file of this name is never worth a version. */
export const isNoise = (path: string): boolean => NOISE.some((pattern) => pattern.test(nameOf(path)));

/** Whether an editor uses the name for a moment while it saves. */
export const isSaving = (path: string): boolean => SAVING.test(nameOf(path)) || SAVING_FOLDER.test(path);

/** Whether a file that is moved to this name is only making way for its next version. */
export const isBackup = (path: string): boolean =>
  isSaving(path) || /(?:~|\.tmp|(?:^|\/)(?=\d*[A-F])[\dA-F]{8})$/i.test(path);

/** The folder that a save is about, which on macOS has one of its own inside. */
export const folderOfSave = (path: string): string => parentOf(path.replace(/(\.sb-[\da-f]{8}-\w{6})\/.*/s, '$1'));
