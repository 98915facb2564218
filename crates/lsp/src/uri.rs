//! Between URIs and paths.

use std::path::{Path, PathBuf};

use gen_lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

const RESERVED_IN_NAME: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');
const RESERVED_IN_PATH: &AsciiSet = &RESERVED_IN_NAME.remove(b'/');

/// The file that a URI names. A document that is no file, such as `untitled:1`, gets a name in the working directory.
pub(crate) fn to_path(uri: &Uri) -> PathBuf {
    let path = match uri.0.strip_prefix("file:") {
        Some(rest) => {
            let after_host = rest.strip_prefix("//").map_or(rest, |rest| &rest[rest.find('/').unwrap_or(0)..]);
            let path = percent_decode_str(after_host).decode_utf8_lossy();
            // A drive letter follows the slash.
            if cfg!(windows) { path.trim_start_matches('/').to_owned() } else { path.into_owned() }
        }
        None => percent_encode(uri.0.as_bytes(), RESERVED_IN_NAME).to_string(),
    };
    std::path::absolute(&path).unwrap_or_else(|_| path.into())
}

/// The URI of an absolute path.
pub(crate) fn from_path(path: &Path) -> Uri {
    let path = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    format!("file:///{}", percent_encode(path.trim_start_matches('/').as_bytes(), RESERVED_IN_PATH)).into()
}
