// What follows from the operating system, whatever the disk. All else is asked of the disk, in `volume.ts`.

export const WINDOWS: boolean = process.platform === 'win32';

/** The longest location that a system call takes. */
export const PATH_MAX: number = WINDOWS ? 32_767 : process.platform === 'linux' ? 4095 : 1023;

/** Devices, alternate data streams, separators, and endings that Windows drops. */
export function isBadOnWindows(name: string): boolean {
  return /[<>:"\\|?*]|[^\x20-\uffff]|[. ]$|^(?:con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[\d¹²³]) *(?:\.|$)/i.test(
    name,
  );
}
