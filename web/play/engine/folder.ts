// A worker's view of the files that a program may read.

declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

export function bytesOf(file: Blob): Uint8Array {
  return new Uint8Array(new FileReaderSync().readAsArrayBuffer(file));
}

/** A dropped file has no folder, so it stands for any path that ends in its name. */
export function folderOf(files: Map<string, Blob>) {
  return {
    read(path: string): Uint8Array | undefined {
      const file = files.get(path.replace(/.*[/\\]/, "")) ?? files.get(path);
      return file && bytesOf(file);
    },
  };
}
