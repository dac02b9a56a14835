// Starts `bpm2py --lsp` for the five languages, and `bpm2py --watch` on request.

const path = require("node:path");
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");
const { languages } = require("./package.json").contributes;

/** @type {LanguageClient | undefined} */
let client;

/** The terminal in which each file is being watched. @type {Map<string, vscode.Terminal>} */
const watching = new Map();

function command() {
  return vscode.workspace.getConfiguration("bpm2py").get("path", "bpm2py");
}

/** @param {vscode.FileSystemWatcher} files */
async function startServer(files) {
  await stopServer();
  client = new LanguageClient(
    "bpm2py",
    "bpm2py",
    { command: command(), args: ["--lsp"] },
    {
      documentSelector: languages.flatMap(({ id }) => [
        { language: id, scheme: "file" },
        { language: id, scheme: "untitled" },
      ]),
      synchronize: { fileEvents: files },
    },
  );
  try {
    await client.start();
  } catch (problem) {
    vscode.window.showErrorMessage(
      `Cannot start ${command()} (${problem}). Install bpm2py, or give its full path` +
        " in the setting bpm2py.path.",
    );
  }
}

async function stopServer() {
  if (client?.isRunning()) {
    await client.stop();
  }
}

/** The command is the terminal's own process, so no shell reads the file's name. */
async function watch() {
  const score = vscode.window.activeTextEditor?.document;
  if (!score || !languages.some(({ id }) => id === score.languageId)) {
    vscode.window.showInformationMessage("Open a score first.");
    return;
  }
  if (score.isUntitled || (score.isDirty && !(await score.save()))) {
    vscode.window.showInformationMessage("Save the score first.");
    return;
  }
  let terminal = watching.get(score.fileName);
  if (!terminal || terminal.exitStatus) {
    terminal = vscode.window.createTerminal({
      name: path.basename(score.fileName),
      cwd: path.dirname(score.fileName),
      shellPath: command(),
      shellArgs: ["--watch", score.fileName, "--lang", score.languageId],
      isTransient: true,
    });
    watching.set(score.fileName, terminal);
  }
  terminal.show(true);
}

/** @param {vscode.ExtensionContext} context */
async function activate(context) {
  const endings = languages.flatMap(({ extensions }) => extensions);
  const files = vscode.workspace.createFileSystemWatcher(`**/*{${endings.join(",")}}`);
  context.subscriptions.push(
    files,
    vscode.commands.registerCommand("bpm2py.watch", watch),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("bpm2py.path")) {
        await startServer(files);
      }
    }),
  );
  await startServer(files);
}

module.exports = { activate, deactivate: stopServer };
