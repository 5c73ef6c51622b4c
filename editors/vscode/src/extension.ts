// Starts `lk lsp`, which does all the work.

import { type ExtensionContext, type FileSystemWatcher, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  // A program may read a data file of any name.
  const watcher = workspace.createFileSystemWatcher("**/*");
  const restart = workspace.onDidChangeConfiguration(async (change) => {
    if (change.affectsConfiguration("linkages")) {
      await deactivate();
      await start(watcher);
    }
  });
  context.subscriptions.push(watcher, restart);
  await start(watcher);
}

export async function deactivate(): Promise<void> {
  const old = client;
  client = undefined;
  if (old?.isRunning()) {
    await old.dispose();
  }
}

async function start(fileEvents: FileSystemWatcher): Promise<void> {
  const settings = workspace.getConfiguration("linkages");
  const command = settings.get<string>("path") || "lk";
  const args = ["lsp", ...settings.get<string[]>("arguments", [])];
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "lk" }));
  const options = { documentSelector, synchronize: { fileEvents } };
  client = new LanguageClient("linkages", "Linkages", { command, args }, options);
  try {
    await client.start();
  } catch {
    void window.showErrorMessage(`Cannot run ${command}. Install lk, or set linkages.path.`);
  }
}
