/** The names of what operating systems and editors leave beside people's files. */
export const LITTER: readonly RegExp[] = [
  /^\._/, // macOS resource forks
  /^\.DS_Store$/,
  /^desktop\.ini$/i,
  /^thumbs\.db$/i,
  /^(?:\..+)?\.sw[k-px]$/s, // Vim
  /^\.dat\d+$/, // Smultron
  /^~\$./s, // Microsoft Office
  /^\.~lock\..+#$/s, // LibreOffice
];
