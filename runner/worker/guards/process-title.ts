/** For where the title is not a file's to change. The file still reads back what it wrote. */
export function detachTitle(): void {
  // On Windows it is the console's, and Node aborts on reading one that is empty, as that of a hidden console can be.
  const title = process.platform === 'win32' ? 'tmock' : process.title;
  Reflect.deleteProperty(process, 'title');
  process.title = title;
}
