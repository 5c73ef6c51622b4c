//! Paths, and their `file:` addresses.

use std::path::{Path, PathBuf};

use lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b':').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// `None` for a document that is no file, such as one that was never saved.
pub(super) fn of_uri(uri: &Uri) -> Option<PathBuf> {
    uri.scheme().filter(|scheme| scheme.as_str().eq_ignore_ascii_case("file"))?;
    let path = percent_decode_str(uri.path().as_str()).decode_utf8_lossy();
    Some(match uri.authority().map_or("", |authority| authority.as_str()) {
        // A drive's letter follows the slash.
        "" | "localhost" if cfg!(windows) => path.trim_start_matches('/').into(),
        "" | "localhost" => path.into_owned().into(),
        host => format!("//{host}{path}").into(),
    })
}

pub(super) fn to_uri(path: &Path) -> Option<Uri> {
    let mut path = std::path::absolute(path).ok()?.to_str()?.to_owned();
    if cfg!(windows) {
        let plain = path.replace(r"\\?\UNC\", r"\\").replace(r"\\?\", "").replace('\\', "/");
        path = plain.strip_prefix("//").map_or_else(|| format!("/{plain}"), str::to_owned);
    }
    format!("file://{}", percent_encode(path.as_bytes(), ESCAPED)).parse().ok()
}

/// One spelling for all the paths to a file, even if it has not been saved yet.
pub(super) fn identity(path: &Path) -> PathBuf {
    let in_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_folder).unwrap_or_else(|| path.to_owned())
}
