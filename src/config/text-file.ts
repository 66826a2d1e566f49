export const MAX_FILE_BYTES = 1024 * 1024;

/**
 * Reads a small text file as editors save it: UTF-8 or UTF-16, with or without a byte-order mark.
 * Bytes that are neither become U+FFFD. The message of an error continues "the file ...".
 */
export function readTextFile(path: string): string {
  // The size on disk says nothing about a pipe, so the limit is on what is read.
  const buffer = new Uint8Array(MAX_FILE_BYTES + 1);
  const file = Deno.openSync(path);
  let length = 0;
  try {
    for (let read; (read = file.readSync(buffer.subarray(length)));) length += read;
  } finally {
    file.close();
  }
  if (length > MAX_FILE_BYTES) throw new RangeError("is larger than 1 MiB");
  const bytes = buffer.subarray(0, length);
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}

function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  return "utf-8";
}
