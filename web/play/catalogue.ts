/** The content of `examples.json`, which is written when the site is built. */
export interface Catalogue {
  /** The first is what a new visitor sees. */
  examples: Example[];
  /** The text of each file that they may read, by its path in the repository. */
  files: Record<string, string>;
}

export interface Example {
  id: string;
  group: string;
  title: string;
  text: string;
}
