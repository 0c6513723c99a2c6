/** Whether the path is that of the file which our own client, or the page, fills and then renames. */
export const isUploadPart = (path: string): boolean => /(?:^|\/)v\d+-[\da-f-]+\.sabrewing-upload$/.test(path);
