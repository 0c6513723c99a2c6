/** A file to upload or, without `file`, a folder to make. `names` is its path below the current folder. */
export interface Item {
  names: string[];
  file?: File;
  /** Why it could not be read from this computer. */
  problem?: unknown;
}

const isFolder = (entry: FileSystemEntry): entry is FileSystemDirectoryEntry => entry.isDirectory;

async function collect(entry: FileSystemEntry, above: string[], items: Item[]): Promise<void> {
  const names = [...above, entry.name];
  try {
    if (!isFolder(entry)) {
      items.push({
        names,
        file: await new Promise((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject)),
      });
      return;
    }
    items.push({ names });
    const reader = entry.createReader();
    // Chromium hands out a hundred at a time.
    for (;;) {
      const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
      if (batch.length === 0) return;
      for (const member of batch) await collect(member, names, items);
    }
  } catch (problem) {
    items.push({ names, problem });
  }
}

/** What was dropped, each folder before its members. */
export async function itemsOfDrop(transfer: DataTransfer): Promise<Item[]> {
  // All at once: the list is empty after the first await.
  const dropped = Array.from(transfer.items, (item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
  const items: Item[] = [];
  for (const { entry, file } of dropped) {
    if (entry?.isDirectory) await collect(entry, [], items);
    else if (file) items.push({ names: [file.name], file });
  }
  return items;
}

/** What was chosen in a file dialog, in the same order. It tells of no empty folder. */
export function itemsOfChoice(files: Iterable<File>): Item[] {
  const items = new Map<string, Item>();
  for (const file of files) {
    const names = (file.webkitRelativePath || file.name).split('/');
    for (let depth = 1; depth < names.length; depth++)
      items.set(names.slice(0, depth).join('/'), { names: names.slice(0, depth) });
    items.set(names.join('/'), { names, file });
  }
  return [...items.values()];
}
