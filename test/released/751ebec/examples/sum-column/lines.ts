import { createReadStream } from "node:fs";

/** Reading stops after a longer line, so that memory stays bounded. The caller must refuse that line. */
export const LONGEST_LINE = 9000;

/** UTF-16 is known by its byte-order mark, or by the zero byte that each digit has. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  return (first === 0xfe && second === 0xff) || (first === 0 && second !== 0) ? "utf-16be" : "utf-8";
}

/** Streams the lines of a UTF-8 or UTF-16 file, whatever its line endings. */
export async function* readLines(path: string): AsyncIterable<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let rest = "";
  for await (const chunk of createReadStream(path)) {
    decoder ??= new TextDecoder(encodingOf(chunk));
    // A carriage return at the very end waits for the next chunk, which may start with its line feed.
    const lines = (rest + decoder.decode(chunk, { stream: true })).split(/\r\n|\n|\r(?!$)/);
    rest = lines.pop() ?? "";
    yield* lines;
    if (rest.length > LONGEST_LINE) break;
  }
  yield rest + (decoder?.decode() ?? "");
}
