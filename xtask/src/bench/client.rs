//! A client of a language server on its standard input and output.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use serde_json::{Value, json};
use xtask::Result;

pub struct Client {
    pub server: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
}

impl Client {
    pub fn start(command: &mut Command) -> Result<Client> {
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let (input, output) = server.stdin.take().zip(server.stdout.take()).ok_or("the server has no pipes")?;
        Ok(Client { server, input, output: BufReader::new(output) })
    }

    pub fn send(&mut self, mut message: Value) -> Result<()> {
        message["jsonrpc"] = "2.0".into();
        let body = message.to_string();
        Ok(write!(self.input, "Content-Length: {}\r\n\r\n{body}", body.len())?)
    }

    pub fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Result<Value> {
        loop {
            let mut length = None;
            for header in (&mut self.output).lines().map_while(|line| line.ok()).take_while(|line| !line.is_empty()) {
                length = header.strip_prefix("Content-Length:").and_then(|it| it.trim().parse().ok()).or(length);
            }
            let mut body = vec![0; length.ok_or("the server has closed its output")?];
            self.output.read_exact(&mut body)?;
            let message: Value = serde_json::from_slice(&body)?;
            if is_wanted(&message) {
                return Ok(message);
            } else if !message["id"].is_null() && !message["method"].is_null() {
                self.send(json!({"id": message["id"], "result": null}))?;
            }
        }
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}
