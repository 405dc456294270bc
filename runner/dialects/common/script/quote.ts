/** The text as one word of `sh`. */
export function quote(text: string): string {
  return /^[\w./=:@+,%-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
