// A program in the fragment of an address: `#program=`, and then its text, deflated, in base64url.
// Links are kept by their readers, so this format must go on opening.

/** A short link could otherwise unpack to gigabytes. */
export const MOST_BYTES = 1_000_000;

export async function fragmentOf(text: string): Promise<string> {
  const packed = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `#program=${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** The text in what follows `#program=`. It throws if that is damaged or too long. */
export async function unpack(base64url: string): Promise<string> {
  const binary = atob(base64url.replaceAll("-", "+").replaceAll("_", "/"));
  const packed = new Blob([Uint8Array.from(binary, (character) => character.charCodeAt(0))]);
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output) {
      size += chunk.length;
      if (size > MOST_BYTES) throw new RangeError("the program is too long");
      output.enqueue(chunk);
    },
  });
  const bytes = packed.stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(limit);
  return new Response(bytes).text();
}
