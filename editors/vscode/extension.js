// Starts `clausewise lsp`, and starts it again when the setting for its path changes.
const path = require("node:path");
const { window, workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

async function start(watcher) {
  const cwd = workspace.workspaceFolders?.[0]?.uri.fsPath;
  const setting = workspace.getConfiguration("clausewise").get("path") || "clausewise";
  const command = cwd && /[\\/]/.test(setting) ? path.resolve(cwd, setting) : setting;
  client = new LanguageClient(
    "clausewise",
    "clausewise",
    { command, args: ["lsp"], options: { cwd } },
    {
      // Not `git:`, which would mark the faults of old revisions.
      documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "clausewise" })),
      synchronize: { fileEvents: watcher },
    },
  );
  try {
    await client.start();
  } catch {
    window.showErrorMessage(
      `'${command} lsp' did not start. Install clausewise with its lsp extra, and check the setting clausewise.path.`,
    );
  }
}

async function stop() {
  if (client?.isRunning()) await client.stop();
}

exports.activate = (context) => {
  const watcher = workspace.createFileSystemWatcher("**/*.{rules,examples,yaml,yml,json}");
  let started = start(watcher);
  context.subscriptions.push(
    watcher,
    workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("clausewise.path")) {
        started = started.then(stop).finally(() => start(watcher));
      }
    }),
  );
  return started;
};

exports.deactivate = stop;
