import type { Span } from "./protocol.ts";

/** Converts between the editor's offsets, in UTF-16, and the engine's, in UTF-8. */
export class Offsets {
  /** The editor's offset for each of the engine's. */
  private readonly units: Uint32Array;

  constructor(private readonly text: string) {
    const bytes = new TextEncoder().encode(text);
    this.units = new Uint32Array(bytes.length + 1);
    let unit = 0;
    for (const [i, byte] of bytes.entries()) {
      const startsCharacter = (byte & 0xc0) !== 0x80;
      if (startsCharacter) unit += byte >= 0xf0 ? 2 : 1;
      this.units[i + 1] = unit;
    }
  }

  toEngine(offset: number): number {
    return new TextEncoder().encode(this.text.slice(0, offset)).length;
  }

  toEditor<T extends Span>(span: T): T {
    const unit = (offset: number) => this.units[offset] ?? this.text.length;
    return { ...span, from: unit(span.from), to: unit(span.to) };
  }
}
