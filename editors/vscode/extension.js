// Starts `conceptum lsp`, and gives its two commands a prompt and a view.

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

async function activate(context) {
  context.subscriptions.push(
    vscode.commands.registerCommand("conceptum.askExplanation", askExplanation),
    vscode.commands.registerCommand("conceptum.showGraph", showGraph),
    vscode.commands.registerCommand("conceptum.restart", restart),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("conceptum") && restart()),
  );
  await restart();
}

async function deactivate() {
  if (client?.isRunning()) await client.dispose();
}

async function restart() {
  await deactivate();
  const settings = vscode.workspace.getConfiguration("conceptum");
  const command = settings.get("path");
  client = new LanguageClient("conceptum", "conceptum", { command, args: ["lsp"] }, {
    documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "cpp" })),
    initializationOptions: {
      compileCommands: settings.get("compileCommands") || null,
      fallbackFlags: settings.get("fallbackFlags"),
    },
  });
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(`Cannot run "${command} lsp". Set conceptum.path to the conceptum binary.`);
  }
}

async function askExplanation() {
  const editor = vscode.window.activeTextEditor;
  const value = editor?.document.getText(editor.selection);
  const conceptId = editor && (await vscode.window.showInputBox({ prompt: "A concept-id", value }));
  const answer = conceptId && (await execute("conceptum.explain", editor, { conceptId }));
  if (!answer) return;
  const document = await vscode.workspace.openTextDocument({ content: answer.text });
  await vscode.window.showTextDocument(document, vscode.ViewColumn.Beside);
}

async function showGraph() {
  const editor = vscode.window.activeTextEditor;
  const prompt = "A namespace or function; leave it empty for the declaration at the cursor";
  const name = editor && (await vscode.window.showInputBox({ prompt }));
  if (name === undefined) return;
  const position = client.code2ProtocolConverter.asPosition(editor.selection.active);
  const answer = await execute("conceptum.graph", editor, name ? { name } : { position });
  if (!answer) return;
  // As an image, the drawing can run and load nothing.
  const image = `data:image/svg+xml;base64,${Buffer.from(answer.text).toString("base64")}`;
  const panel = vscode.window.createWebviewPanel("conceptum.graph", name || "Subsumption", vscode.ViewColumn.Beside);
  panel.webview.html = `<!DOCTYPE html>
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:">
    <img alt="The subsumption graph" src="${image}">`;
}

async function execute(command, editor, argument) {
  const uri = client.code2ProtocolConverter.asUri(editor.document.uri);
  try {
    return await client.sendRequest("workspace/executeCommand", { command, arguments: [{ uri, ...argument }] });
  } catch (error) {
    // A notification would turn the user's text into links, which a dialog does not.
    vscode.window.showErrorMessage("conceptum has no answer", { modal: true, detail: error.message });
    return undefined;
  }
}

module.exports = { activate, deactivate };
